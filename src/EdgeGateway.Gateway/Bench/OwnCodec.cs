using System.Buffers;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Bench;

internal sealed class OwnCodec(CodecLevel level) : IContender
{
    private readonly BlockEncoder encoder = new();
    private readonly BlockDecoder decoder = new();

    public string Name => level == CodecLevel.Best ? "best" : "fast";

    public int RowsAtOnce => RecordingHeader.MaxChannels;

    public int Encode(SampleBlock block, int bitsPerSample, ArrayBufferWriter<byte> output)
    {
        encoder.Encode(block, level, output);
        return output.WrittenCount;
    }

    public void Decode(byte[] coded, SampleBlock block) => decoder.Decode(coded, block);
}
