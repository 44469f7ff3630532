using EdgeGateway.Devices;
using EdgeGateway.Devices.Rigs;
using EdgeGateway.Devices.Triggers;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Recording;

/// <summary>All about a recording's set-up but its sources. It may change without beginning a new recording.</summary>
internal sealed record RigSettings
{
    public IReadOnlyList<string> Triggers { get; init; } = [];

    public ImpedancePlan Impedance { get; init; } = new();

    /// <summary>The user has confirmed that nothing connects the board to the mains.</summary>
    public bool IsOnBattery { get; init; }

    /// <summary>Why these sources need <see cref="IsOnBattery"/>; null if they do not.</summary>
    public static string? HazardOf(IEnumerable<string> sources) => SourceCatalog.Parse(sources).Find(source => source.Kind.IsBatteryOnly).Kind is { } kind
        ? $"{kind.Name} does not isolate the patient. The board must run on a battery, with no charger, network cable or screen attached."
        : null;

    public void Check(IReadOnlyList<string> sources)
    {
        if (sources.Count == 0)
        {
            throw new UsageException("Neither the workspace nor the settings name a source.");
        }

        if (!IsOnBattery && HazardOf(sources) is { } hazard)
        {
            throw new UsageException($"{hazard} Confirm that: with --on-battery, the command on-battery, or recording.on_battery in the settings.");
        }
    }

    public Rig Open(IReadOnlyList<string> sources, SourceOptions options, RecordingHeader? expected = null)
    {
        Check(sources);
        var rig = new Rig(Lineup.Open(SourceCatalog.Parse(sources), options, expected));
        try
        {
            rig.Triggers = TriggerInputs.Open(Triggers, rig.Header, options.Time);
            return rig;
        }
        catch
        {
            rig.Dispose();
            throw;
        }
    }
}
