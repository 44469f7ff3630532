using EdgeGateway.Signals;

namespace EdgeGateway.Devices.Live;

/// <summary>Sorts what a driver says: signal goes to the timeline, and warnings to the user and, as they change, into the recording.</summary>
internal sealed class DeviceFeed(DeviceTimeline timeline, string name, SourceOptions options) : IDeviceFeed
{
    private readonly Dictionary<string, string> warnings = [];
    private double heardAt;

    public double SilentSeconds => options.Time.Seconds() - heardAt;

    public void Add(SampleBlock block, double arrivedAt)
    {
        heardAt = block.Count > 0 ? arrivedAt : heardAt;
        timeline.Add(block, arrivedAt);
    }

    public void Skip(long count, string cause) => timeline.Skip(count, cause);

    public void Break(string cause) => timeline.Break(cause);

    public void Lose(Gap gap) => timeline.Lose(gap);

    public void Mark(Marker marker) => timeline.Add(marker);

    public void Report(IReadOnlyList<ElectrodeImpedance> electrodes) =>
        timeline.Add(new ImpedanceCheck(timeline.IsInterrupted ? timeline.OverdueSeconds(options.Time.Seconds()) : 0, electrodes));

    public void KeepAlive() => heardAt = options.Time.Seconds();

    public void Warn(string subject, string? problem)
    {
        if (warnings.GetValueOrDefault(subject) is var known && known == problem)
        {
            return;
        }

        warnings.Remove(subject);
        if (problem is not null)
        {
            warnings[subject] = problem;
        }

        options.Report($"{name} {subject}", problem is null ? null : $"{name}: {problem}");
        Mark(new(0, 0, Marker.Device, problem ?? $"No longer: {known}"));
    }

    public void ClearWarnings()
    {
        foreach (var subject in warnings.Keys)
        {
            options.Report($"{name} {subject}", null);
        }

        warnings.Clear();
    }
}
