namespace EdgeGateway.Journal.Codec;

/// <summary>How hard the encoder tries. One decoder reads both.</summary>
internal enum CodecLevel
{
    Fast,
    Best,
}
