using System.Buffers;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Bench;

/// <summary>A lossless codec under measurement.</summary>
internal interface IContender
{
    string Name { get; }

    /// <summary>How many rows it takes at once.</summary>
    int RowsAtOnce { get; }

    /// <returns>The bytes that count towards its size.</returns>
    int Encode(SampleBlock block, int bitsPerSample, ArrayBufferWriter<byte> output);

    void Decode(byte[] coded, SampleBlock block);
}
