using EdgeGateway.Journal.Storage;
using EdgeGateway.Journal.Writing;
using EdgeGateway.Link.Uploading;
using EdgeGateway.Signals;

namespace EdgeGateway.Simulation;

internal enum TimeSource
{
    NtpAtBoot,
    LateNtp,
    ArchiveOnly,
}

/// <summary>What a seed fixes before it starts. Sizes are small, so that a minute crosses the limits that a week would.</summary>
internal sealed record Scenario(Guid Recording, RecordingHeader Header, WriterLimits Limits, RetentionPolicy Retention)
{
    public const string Gateway = "gw-sim";
    public const double TickSeconds = 0.5;
    public const int ReserveBytes = 16 << 10;

    public int Ticks { get; init; }

    public double? PlannedSeconds { get; init; }

    public double AmplifierSpeed { get; init; } = 1;

    public TimeSource Time { get; init; }

    public bool IsSealed { get; init; }

    public UploadLimits Upload { get; init; } = new();

    public static Scenario Draw(World world, bool isThinLink)
    {
        var id = new byte[16];
        world.Random.NextBytes(id);
        List<StreamLayout> streams = [Stream(isThinLink ? 20 : world.OneOf(10, 16, 25), isThinLink ? 8 : 2)];
        if (!isThinLink && world.Chance(0.3))
        {
            streams.Add(Stream(world.OneOf(2.5, 4, 7), 1));
        }

        var limits = new WriterLimits { SegmentBytes = world.OneOf(2500, 5000, 20_000), PendingBytes = world.OneOf(1500, 100_000) };
        var retention = new RetentionPolicy { Keep = TimeSpan.FromSeconds(world.OneOf(0, 10, 3 * World.Day)), MinFreeBytes = 32 << 10 };
        var scenario = new Scenario(new(id), new(streams), limits, retention);
        return isThinLink ? scenario with { Upload = new() { BytesPerSecond = world.Between(2000, 3000) } } : scenario with
        {
            Ticks = world.Random.Next(40, 160),
            PlannedSeconds = world.Chance(0.3) ? world.Random.Next(15, 90) : null,
            AmplifierSpeed = world.OneOf(1, 1 + 100e-6),
            Time = world.OneOf(Enum.GetValues<TimeSource>()),
            IsSealed = world.Chance(0.02),
        };
    }

    public override string ToString() =>
        $"{string.Join(" and ", Header.Streams.Select(stream => stream.RateHz))} Hz, {Ticks} ticks, planned {PlannedSeconds} s, {Time}, {Limits}, {Retention}";

    private static StreamLayout Stream(double rateHz, int channels) =>
        new(rateHz, SampleType.Integer, [.. Enumerable.Range(0, channels).Select(channel => new Channel($"E{channel}", "uV", 1))]);
}
