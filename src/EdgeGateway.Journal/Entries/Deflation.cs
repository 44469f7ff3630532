using System.IO.Compression;

namespace EdgeGateway.Journal.Entries;

/// <summary>Long JSON, such as a marker for every heartbeat or a header of many channels, is stored as a zlib stream.</summary>
internal static class Deflation
{
    /// <summary>Anything shorter saves little, and is left readable.</summary>
    public const int LeastBytes = 1024;

    /// <summary>Deflate with a 32 KiB window. No JSON text begins with it.</summary>
    private const byte FirstByte = 0x78;

    public static byte[] Deflate(ReadOnlySpan<byte> json)
    {
        if (json.Length > Envelope.MaxPayloadBytes)
        {
            throw new InvalidDataException($"An entry would hold {json.Length} bytes of JSON, and the limit is {Envelope.MaxPayloadBytes}.");
        }

        using var deflated = new MemoryStream();
        using (var zlib = new ZLibStream(deflated, CompressionLevel.Optimal))
        {
            zlib.Write(json);
        }

        return deflated.ToArray();
    }

    /// <summary>The JSON of a payload, deflated or not.</summary>
    public static ReadOnlySpan<byte> Inflate(ReadOnlySpan<byte> payload)
    {
        if (!payload.StartsWith(FirstByte))
        {
            return payload;
        }

        using var zlib = new ZLibStream(new MemoryStream(payload.ToArray()), CompressionMode.Decompress);
        using var json = new MemoryStream();
        Span<byte> chunk = stackalloc byte[4096];
        while (zlib.Read(chunk) is > 0 and var read)
        {
            json.Write(chunk[..read]);
            if (json.Length > Envelope.MaxPayloadBytes)
            {
                throw new InvalidDataException($"A stored entry inflates to more than {Envelope.MaxPayloadBytes} bytes.");
            }
        }

        return json.ToArray();
    }
}
