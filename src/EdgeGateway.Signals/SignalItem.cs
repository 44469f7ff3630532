namespace EdgeGateway.Signals;

/// <summary>
/// Anything that a source delivers. All items share one timeline, in seconds from the recording's start.
/// A stream's position counts sample slots on it, filled or not: position p lies at p / rate seconds.
/// </summary>
internal abstract record SignalItem;

/// <param name="Type">A BrainVision-style class such as Stimulus, Response or Comment.</param>
internal sealed record Marker(double OnsetSeconds, double DurationSeconds, string Type, string Description) : SignalItem
{
    /// <summary>The type of plain text annotations, in formats that know no types.</summary>
    public const string Comment = "Comment";
    public const string Stimulus = "Stimulus";
    public const string Response = "Response";
    public const string BadInterval = "Bad Interval";

    /// <summary>A condition that a device reports, such as a low battery.</summary>
    public const string Device = "Device";

    /// <summary>How far a further device's crystal has run from the first one's.</summary>
    public const string Sync = "Sync";

    /// <summary>The name of the one channel that the marker concerns, or null for all.</summary>
    public string? Channel { get; init; }
}

/// <summary>One round of electrode impedance measurements.</summary>
internal sealed record ImpedanceCheck(double OnsetSeconds, IReadOnlyList<ElectrodeImpedance> Electrodes) : SignalItem;

/// <param name="Kiloohms">Null where the value is out of range, as with an electrode that is off.</param>
internal sealed record ElectrodeImpedance(string Name, double? Kiloohms);
