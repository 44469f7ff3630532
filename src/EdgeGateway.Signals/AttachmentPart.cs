namespace EdgeGateway.Signals;

/// <summary>A piece of a file that belongs to the recording, such as a video segment or a lab report.</summary>
/// <param name="Offset">Where <paramref name="Data"/> lies in the file.</param>
internal sealed record AttachmentPart(Attachment File, long Offset, ReadOnlyMemory<byte> Data) : SignalItem
{
    public const int MaxBytes = 1 << 20;
}

/// <param name="Name">Unique in the recording.</param>
internal sealed record Attachment(string Name, string MediaType, long Bytes, double OnsetSeconds);
