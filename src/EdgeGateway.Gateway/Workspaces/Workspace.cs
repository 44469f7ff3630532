using EdgeGateway.Devices.Rigs;
using EdgeGateway.Signals;
using EdgeGateway.Signals.Monitoring;

namespace EdgeGateway.Gateway.Workspaces;

/// <summary>A named set-up. Its file is this record as JSON.</summary>
internal sealed record Workspace(string Name)
{
    public int Version { get; set; } = 1;

    public string Description { get; set; } = "";

    /// <summary>Empty takes those of the settings, so that one workspace serves any amplifier. So does <see cref="Triggers"/>.</summary>
    public IReadOnlyList<string> Sources { get; set; } = [];

    public IReadOnlyList<string> Triggers { get; set; } = [];

    public IReadOnlyList<ChannelSetup> Channels { get; set; } = [];

    /// <summary>Adds a filtered copy of the channels to the recording. The raw samples are stored all the same.</summary>
    public FilterPath? SavedFilters { get; set; }

    public FilterPath? SegmentFilters { get; set; }

    public FilterPath DisplayFilters { get; set; } = new(HighPassHz: 0.5, LowPassHz: 70, NotchHz: 0);

    /// <summary>By a marker's description, such as "S  1".</summary>
    public IReadOnlyDictionary<string, string> TriggerNames { get; set; } = new Dictionary<string, string>();

    /// <summary>Warns when triggers have begun and then stay away for this long.</summary>
    public double? TriggerSilenceSeconds { get; set; }

    public IReadOnlyList<string> Notes { get; set; } = [];

    /// <summary>Null takes that of the settings.</summary>
    public ImpedancePlan? Impedance { get; set; }

    public IReadOnlyList<Montage> Montages { get; set; } = [];

    public IReadOnlyList<SegmentGroup> Groups { get; set; } = [];

    public IReadOnlyList<PhoticProgram> Photic { get; set; } = [];

    /// <summary>The length that the console proposes.</summary>
    public double? Hours { get; set; }
}

/// <param name="Input">Counts the devices' voltage channels from 1. One that the devices lack is passed over.</param>
/// <param name="SeriesKiloohms">A resistor in this lead alone.</param>
internal sealed record ChannelSetup(int Input, string Name, ChannelKind? Kind = null, bool Off = false, Sensor? Sensor = null, ScalpPosition? Position = null, double SeriesKiloohms = 0);

/// <summary>A value in <paramref name="Unit"/> is (mV − offset) / gradient.</summary>
internal sealed record Sensor(string Unit, double GradientMv, double OffsetMv = 0);

/// <summary>In degrees, as in a .bvef file: theta from the vertex, negative on the left, and phi from the line between the ears.</summary>
internal sealed record ScalpPosition(double Theta, double Phi);

/// <summary>0 switches a filter off.</summary>
internal sealed record FilterPath(double HighPassHz = 0, double LowPassHz = 0, double NotchHz = 0, IReadOnlyDictionary<string, ChannelFilters>? Channels = null)
{
    public MonitorSettings AsSettings() => new MonitorSettings
    {
        HighPassHz = HighPassHz,
        LowPassHz = LowPassHz,
        MainsHz = NotchHz,
        Channels = Channels ?? new Dictionary<string, ChannelFilters>(),
    }.Validated();
}

internal sealed record Montage(string Name, IReadOnlyList<MontageLine> Lines);

/// <param name="Minus">Their mean is subtracted; none shows the channel as recorded.</param>
internal sealed record MontageLine(string Plus, IReadOnlyList<string> Minus);

/// <param name="Markers">Descriptions, such as "S  1".</param>
/// <param name="Baseline">Subtracts the mean before the marker.</param>
internal sealed record SegmentGroup(string Name, IReadOnlyList<string> Markers, double FromMs = -100, double ToMs = 800, bool Baseline = true, int? MaxCount = null, RejectionRules? Reject = null);

/// <summary>A rule that is null is off.</summary>
/// <param name="GradientUv">Between neighbouring samples.</param>
/// <param name="DifferenceUv">From the least to the greatest.</param>
/// <param name="AmplitudeUv">Either way from zero.</param>
/// <param name="LowActivityUv">The least that the signal must move in any <paramref name="LowActivityMs"/>.</param>
/// <param name="FromMs">With <paramref name="ToMs"/>, the part of the segment that is judged.</param>
/// <param name="Skip">Channels that are not judged.</param>
internal sealed record RejectionRules(
    double? GradientUv = null, double? DifferenceUv = null, double? AmplitudeUv = null, double? LowActivityUv = null, double LowActivityMs = 100,
    double? FromMs = null, double? ToMs = null, IReadOnlyList<string>? Skip = null);

internal sealed record PhoticProgram(string Name, IReadOnlyList<PhoticStep> Steps);

internal sealed record PhoticStep(double Hz, double Seconds, double PauseSeconds);
