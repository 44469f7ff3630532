using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;

namespace EdgeGateway.Journal.Entries;

/// <summary>
/// Seals one run's content with AES-256-GCM. The key comes from an ECDH exchange between a throwaway key and the
/// archive's, so what is stored (<see cref="Wrapped"/>) opens for the archive's private key alone. Thread-safe.
/// </summary>
internal sealed class RunKey
{
    private const int KeyBytes = 32;
    private const int NonceBytes = 12;
    private const int TagBytes = 16;
    private const int ContextBytes = 36;

    private readonly byte[] key;
    private long nonces;

    private RunKey(RunId run, byte[] wrapped, byte[] sharedSecret)
    {
        Run = run;
        Wrapped = wrapped;
        key = HKDF.DeriveKey(HashAlgorithmName.SHA256, sharedSecret, KeyBytes, salt: wrapped, info: "EdgeGateway run key 1"u8.ToArray());
        CryptographicOperations.ZeroMemory(sharedSecret);
    }

    public RunId Run { get; }

    /// <summary>The SHA-256 of the archive's public key, then the throwaway public key, both as SubjectPublicKeyInfo.</summary>
    public byte[] Wrapped { get; }

    public static RunKey Create(RunId run, ECDiffieHellman archivePublicKey)
    {
        using var throwaway = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP256);
        using var archive = archivePublicKey.PublicKey;
        return new(run, [.. Fingerprint(archivePublicKey), .. throwaway.ExportSubjectPublicKeyInfo()], throwaway.DeriveRawSecretAgreement(archive));
    }

    /// <summary>Null if the key was wrapped to another of the archive's keys, or is malformed.</summary>
    public static RunKey? Unwrap(RunId run, byte[] wrapped, ECDiffieHellman archiveKey)
    {
        if (!wrapped.AsSpan().StartsWith(Fingerprint(archiveKey)))
        {
            return null;
        }

        try
        {
            using var throwaway = ECDiffieHellman.Create();
            throwaway.ImportSubjectPublicKeyInfo(wrapped.AsSpan(Digest.Size), out _);
            using var theirs = throwaway.PublicKey;
            return new(run, wrapped, archiveKey.DeriveRawSecretAgreement(theirs));
        }
        catch (Exception failure) when (failure is CryptographicException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Writes nonce, ciphertext and tag. Only the process that created the key seals, so a counter never repeats.</summary>
    public void Seal(ReadOnlySpan<byte> plain, ReadOnlySpan<byte> context, IBufferWriter<byte> output)
    {
        var size = NonceBytes + plain.Length + TagBytes;
        var box = output.GetSpan(size)[..size];
        box[..NonceBytes].Clear();
        BinaryPrimitives.WriteInt64LittleEndian(box, Interlocked.Increment(ref nonces));
        using var cipher = new AesGcm(key, TagBytes);
        cipher.Encrypt(box[..NonceBytes], plain, box[NonceBytes..^TagBytes], box[^TagBytes..], context);
        output.Advance(size);
    }

    /// <summary>Null if the box was not sealed with this key for this context.</summary>
    public byte[]? Open(ReadOnlySpan<byte> box, ReadOnlySpan<byte> context)
    {
        if (box.Length < NonceBytes + TagBytes)
        {
            return null;
        }

        var plain = new byte[box.Length - NonceBytes - TagBytes];
        using var cipher = new AesGcm(key, TagBytes);
        try
        {
            cipher.Decrypt(box[..NonceBytes], box[NonceBytes..^TagBytes], box[^TagBytes..], plain, context);
            return plain;
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }

    /// <summary>Binds a payload to its place in the recording, but not to its run or number: recovery moves it without the key.</summary>
    public static byte[] ContextOf(in Envelope envelope)
    {
        var context = new byte[ContextBytes];
        envelope.Recording.TryWriteBytes(context, bigEndian: true, out _);
        (context[16], context[17]) = ((byte)envelope.Kind, (byte)envelope.Codec);
        BinaryPrimitives.WriteUInt16LittleEndian(context.AsSpan(18), (ushort)envelope.Stream);
        BinaryPrimitives.WriteInt64LittleEndian(context.AsSpan(20), envelope.Position);
        BinaryPrimitives.WriteInt64LittleEndian(context.AsSpan(28), envelope.Count);
        return context;
    }

    private static byte[] Fingerprint(ECDiffieHellman key) => SHA256.HashData(key.ExportSubjectPublicKeyInfo());
}
