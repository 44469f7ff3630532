using EdgeGateway.Cli;
using EdgeGateway.Gateway.Status;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Journal.Storage;
using EdgeGateway.Link;
using EdgeGateway.Link.Uploading;
using EdgeGateway.Signals.Monitoring;

namespace EdgeGateway.Gateway.Settings;

/// <summary>What the daemon is to record.</summary>
/// <param name="Hours">Null records until the plan is taken out of the settings.</param>
internal sealed record RecordingPlan(string Source, double? Hours, string? OrderId);

/// <summary>gateway.toml beside this file is the commented example.</summary>
internal sealed record GatewaySettings(string DataFolder)
{
    private const int Version = 1;

    public string? Id { get; init; }

    public string TimeZone { get; init; } = TimeZoneInfo.Local.Id;

    public bool IsSealed { get; init; }

    public CodecLevel Level { get; init; } = CodecLevel.Best;

    public RecordingPlan? Plan { get; init; }

    /// <summary>Null for the broker that the archive named, if the gateway is enrolled.</summary>
    public BrokerAddress? Archive { get; init; }

    public bool IsOffline { get; init; }

    public UploadLimits Limits { get; init; } = new();

    public RetentionPolicy Retention { get; init; } = new();

    public LiveSettings Live { get; init; } = new(new MonitorSettings());

    public static GatewaySettings Load(string path) => SettingsFile.Read(path, Version, file =>
    {
        var defaults = new GatewaySettings(file.FilePath("data") ?? "/var/lib/edge-gateway");
        var (recording, archive) = (file.Table("recording"), file.Table("archive"));
        var (source, hours, order) = (recording.Text("source"), recording.Number("hours", 1e-4, 24 * 366), recording.Text("order"));
        if (source is null && (hours is not null || order is not null))
        {
            throw recording.Wrong("source", "is missing, so nothing would be recorded for the given hours or order");
        }

        var limits = LimitsOf(archive);
        return defaults with
        {
            Id = file.Text("id"),
            TimeZone = ZoneOf(file) ?? defaults.TimeZone,
            IsSealed = file.Flag("sealed") ?? defaults.IsSealed,
            Level = recording.Choice<CodecLevel>("level") ?? defaults.Level,
            Plan = source is null ? null : new(source, hours, order),
            Archive = archive.Text("url") is { } url ? BrokerAddress.Parse(url) : null,
            Limits = limits,
            Retention = RetentionOf(file.Table("storage"), defaults.Retention),
            Live = LiveOf(file.Table("live"), isMetered: limits.BytesPerMonth is not null),
        };
    });

    private static string? ZoneOf(SettingsFile file) => file.Text("time_zone") is not { } name
        ? null
        : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone.Id : throw file.Wrong("time_zone", "is not a zone that this system knows, such as Europe/Berlin");

    private static UploadLimits LimitsOf(SettingsFile archive) => new()
    {
        BytesPerSecond = archive.Number("max_kbit_per_s", 8, 1e8) * UploadLimits.BytesInKilobit,
        BytesPerMonth = (long?)(archive.Number("budget_mb", 1, 1e9) * 1e6),
        RenewalDay = archive.WholeNumber("budget_day", 1, 28) ?? 1,
    };

    private static RetentionPolicy RetentionOf(SettingsFile storage, RetentionPolicy defaults) => new()
    {
        Keep = storage.Number("keep_days", 0, 36500) is { } days ? TimeSpan.FromDays(days) : defaults.Keep,
        MinFreeBytes = (long?)(storage.Number("min_free_mb", 0, 1e9) * 1e6) ?? defaults.MinFreeBytes,
    };

    private static LiveSettings LiveOf(SettingsFile live, bool isMetered)
    {
        const double MaxHz = 1e6;
        var (defaults, channels) = (new MonitorSettings(), live.Table("channels"));
        var monitor = new MonitorSettings
        {
            HighPassHz = live.Number("high_pass_hz", 0, MaxHz) ?? defaults.HighPassHz,
            LowPassHz = live.Number("low_pass_hz", 0, MaxHz) ?? defaults.LowPassHz,
            MainsHz = live.Number("mains_hz", 0, MaxHz) ?? defaults.MainsHz,
            PreviewRateHz = live.Number("preview_rate_hz", 0, MaxHz) ?? defaults.PreviewRateHz,
            Channels = channels.Keys.ToDictionary(name => name, name => FiltersOf(channels.Table(name))),
        };
        return new(monitor.Validated()) { SendsPreview = live.Flag("preview") ?? !isMetered };

        static ChannelFilters FiltersOf(SettingsFile channel) =>
            new() { HighPassHz = channel.Number("high_pass_hz", 0, MaxHz), LowPassHz = channel.Number("low_pass_hz", 0, MaxHz), Notch = channel.Flag("notch") };
    }
}
