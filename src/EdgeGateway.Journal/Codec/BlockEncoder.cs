using System.Buffers;
using System.Runtime.InteropServices;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Codec;

/// <summary>Codes blocks of samples without loss. One thread at a time.</summary>
internal sealed class BlockEncoder
{
    private readonly byte[] verbatim = [0];

    public void Encode(SampleBlock block, CodecLevel level, IBufferWriter<byte> output)
    {
        output.Write(verbatim);
        output.Write(MemoryMarshal.AsBytes(block.Words));
    }
}
