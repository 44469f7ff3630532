using EdgeGateway.Devices.Rigs;
using EdgeGateway.Link.Messages;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Status;

/// <summary>Finds the electrodes that need a hand: those with a bad impedance, and those whose signal stays flat or railed.</summary>
internal sealed class ElectrodeWatch(RecordingHeader header, ImpedancePlan levels, StatusBoard status)
{
    public const string Subject = "impedance";

    /// <summary>Reports come once a second, and a movement rails a channel for a few.</summary>
    private const int LeastReports = 5;

    private readonly HashSet<string> electrodes =
        [.. header.ChannelsInOrder().Select(address => address.Channel).Where(channel => channel.Kind is not (ChannelKind.Other or ChannelKind.Status)).Select(channel => channel.Name)];

    private readonly Dictionary<string, int> deadReports = [];
    private readonly Dictionary<string, string> lastLevels = [];

    public void Add(ImpedanceCheck check)
    {
        foreach (var electrode in check.Electrodes)
        {
            lastLevels[electrode.Name] = levels.LevelOf(electrode);
        }

        var bad = lastLevels.Where(electrode => electrode.Value is "bad" or "off").Select(electrode => electrode.Key).ToList();
        status.Set(Subject, bad.Count == 0 ? null : $"Above {levels.BadKiloohms} kΩ or off at the last check: {string.Join(", ", bad)}.");
    }

    public void Add(IEnumerable<QualityReading> readings)
    {
        foreach (var reading in readings.Where(reading => electrodes.Contains(reading.Name)))
        {
            deadReports[reading.Name] = reading.Flat || reading.Railed ? deadReports.GetValueOrDefault(reading.Name) + 1 : 0;
        }

        status.LooseElectrodes = [.. deadReports.Where(electrode => electrode.Value >= LeastReports).Select(electrode => electrode.Key)];
    }
}
