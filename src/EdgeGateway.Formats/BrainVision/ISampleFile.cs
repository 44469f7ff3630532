using EdgeGateway.Signals;

namespace EdgeGateway.Formats.BrainVision;

/// <summary>A data file in one of its layouts.</summary>
internal interface ISampleFile
{
    SampleType SampleType { get; }

    /// <summary>The samples that every channel has in full.</summary>
    long Count { get; }

    /// <summary>Whether the file ends within a sample.</summary>
    bool IsCut { get; }

    /// <summary>Starts at the first sample. Each call of the result fills a block with the samples that come next.</summary>
    Action<SampleBlock> Start();
}
