using System.Security.Cryptography;
using System.Text;

namespace EdgeGateway.Gateway.Access;

internal static class Pin
{
    public const int Digits = 9;

    public static string Draw() => RandomNumberGenerator.GetString("0123456789", Digits);

    public static string Spaced(string pin) => string.Join(' ', pin.Chunk(3).Select(group => new string(group)));

    /// <summary>What was typed, without its spaces; null if that is no PIN.</summary>
    public static string? Parse(string typed) => string.Concat(typed.Where(sign => sign is not (' ' or '-'))) is { Length: Digits } pin && pin.All(char.IsAsciiDigit) ? pin : null;

    public static bool Matches(string guess, string? pin) => pin is not null && CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(guess), Encoding.ASCII.GetBytes(pin));

    /// <summary>A fragment is never sent, so it reaches no proxy's log.</summary>
    public static string Link(string console, string pin) => $"{console}#pin={pin}";
}
