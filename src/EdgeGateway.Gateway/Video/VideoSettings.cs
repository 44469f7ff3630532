using EdgeGateway.Cli;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Video;

internal sealed record VideoSettings
{
    /// <summary>ffmpeg's input, such as /dev/video0; null for no video.</summary>
    public string? Camera { get; init; }

    /// <summary>ffmpeg's options for that input, a word each.</summary>
    public IReadOnlyList<string> CameraOptions { get; init; } = [];

    public string Program { get; init; } = "ffmpeg";

    public int FramesPerSecond { get; init; } = 15;

    /// <summary>A higher picture is scaled down to this.</summary>
    public int Height { get; init; } = 480;

    public int KilobitsPerSecond { get; init; } = 500;

    public int SegmentSeconds { get; init; } = 4;

    /// <summary>From the light to the moment at which ffmpeg reads its frame.</summary>
    public double DelaySeconds { get; init; }

    /// <summary>For all video on the card.</summary>
    public long QuotaBytes { get; init; } = 8_000_000_000;

    /// <summary>Video leaves room for this much signal.</summary>
    public double ReserveHours { get; init; } = 24;

    public static VideoSettings Read(SettingsFile table)
    {
        var usual = new VideoSettings();
        var settings = new VideoSettings
        {
            Camera = table.Text("camera"),
            CameraOptions = table.Texts("camera_options"),
            Program = table.Text("ffmpeg") is { } program && !string.IsNullOrWhiteSpace(program) ? program : usual.Program,
            FramesPerSecond = table.WholeNumber("fps", 1, 60) ?? usual.FramesPerSecond,
            Height = table.WholeNumber("height", 16, 2160) ?? usual.Height,
            KilobitsPerSecond = table.WholeNumber("kilobits_per_second", 20, 3500) ?? usual.KilobitsPerSecond,
            SegmentSeconds = table.WholeNumber("segment_seconds", 1, 30) ?? usual.SegmentSeconds,
            DelaySeconds = table.Number("delay_ms", 0, 10_000) / 1000 ?? usual.DelaySeconds,
            QuotaBytes = (long?)(table.Number("quota_mb", 2, 1e8) * 1e6) ?? usual.QuotaBytes,
            ReserveHours = table.Number("reserve_hours", 0, 10_000) ?? usual.ReserveHours,
        };

        // The encoder may run a second ahead of its rate, and each frame has its boxes.
        var most = (int)((AttachmentPart.MaxBytes - (200.0 * settings.FramesPerSecond * settings.SegmentSeconds)) * 8 / 1000 / (settings.SegmentSeconds + 1));
        return settings.KilobitsPerSecond <= most ? settings : throw table.Wrong("kilobits_per_second", $"must be at most {most}, as a segment holds 1 MiB. Shorter segments allow more");
    }
}
