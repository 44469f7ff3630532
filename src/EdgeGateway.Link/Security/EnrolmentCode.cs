using System.Security.Cryptography;
using System.Text;
using EdgeGateway.Signals;

namespace EdgeGateway.Link.Security;

/// <summary>A one-time code in Crockford's Base32. With it each side proves itself to the other, so nothing is trusted on first use.</summary>
/// <param name="Secret">80 random bits, which the gateway shows to the archive.</param>
/// <param name="Pin">100 bits of the hash of the archive's authority, which the gateway checks first.</param>
internal sealed record EnrolmentCode(string Secret, string Pin)
{
    private const string Alphabet = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
    private const int SecretLength = 16;
    private const int PinLength = 20;

    public static EnrolmentCode New(byte[] authority) => new(RandomNumberGenerator.GetString(Alphabet, SecretLength), PinOf(authority));

    /// <summary>Takes any case, spacing and dashes, and O, I and L for the digits that they resemble.</summary>
    public static EnrolmentCode Parse(string typed)
    {
        var code = string.Concat(typed.Where(char.IsLetterOrDigit)).ToUpperInvariant().Replace('O', '0').Replace('I', '1').Replace('L', '1');
        return code.Length == SecretLength + PinLength && code.All(Alphabet.Contains)
            ? new(code[..SecretLength], code[SecretLength..])
            : throw new UsageException("An enrolment code is nine groups of four letters and digits, as 'edge-archive gateway add' prints it.");
    }

    public static byte[] HashOf(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    public bool Names(byte[] authority) => Pin == PinOf(authority);

    public override string ToString() => string.Join('-', (Secret + Pin).Chunk(4).Select(group => new string(group)));

    private static string PinOf(byte[] authority) => string.Concat(SHA256.HashData(authority).Take(PinLength).Select(part => Alphabet[part % Alphabet.Length]));
}
