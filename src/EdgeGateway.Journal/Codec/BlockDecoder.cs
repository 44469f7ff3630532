using System.Runtime.InteropServices;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Codec;

/// <summary>Restores the blocks that <see cref="BlockEncoder"/> wrote. One thread at a time.</summary>
internal sealed class BlockDecoder
{
    private readonly byte[] verbatim = [0];

    /// <summary>Fills a block that already has its layout and count.</summary>
    public void Decode(ReadOnlySpan<byte> coded, SampleBlock block)
    {
        var words = MemoryMarshal.AsBytes(block.Words);
        if (!coded.StartsWith(verbatim) || coded.Length != words.Length + 1)
        {
            throw new InvalidDataException("The sample block is corrupt.");
        }

        coded[1..].CopyTo(words);
    }
}
