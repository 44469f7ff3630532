using EdgeGateway.Gateway.Daemon;
using EdgeGateway.Gateway.Recording;
using EdgeGateway.Gateway.Workspaces;
using Microsoft.Extensions.Logging.Abstractions;

namespace EdgeGateway.Gateway.Bench;

/// <summary>The whole way from the synthetic amplifier through filters and codec to a scratch journal, at full speed.</summary>
/// <param name="CoreShare">Of one core, for the same in real time.</param>
internal sealed record RecorderBench(double CoreShare, double AllocatedBytesPerSample, double JournalBitsPerSample)
{
    public const string Source = "synthetic:channels=32,rate=500";

    private const int Channels = 32, RateHz = 500;

    /// <summary>Status and markers allocate by the second, so a sample's own share shows in what a doubled rate adds.</summary>
    public static RecorderBench Take()
    {
        var (usual, doubled) = (PerSecond(RateHz), PerSecond(2 * RateHz));
        return new(usual.Seconds, Math.Max(0, doubled.Allocated - usual.Allocated) / (Channels * RateHz), 8 * usual.Stored / (Channels * RateHz));
    }

    /// <summary>The difference between a long run and a short one, which leaves out what both spend on starting.</summary>
    private static (double Seconds, double Allocated, double Stored) PerSecond(int rateHz)
    {
        const double Short = 20, Long = 120;
        var (first, second) = (Record(rateHz, Short), Record(rateHz, Long));
        return ((second.Seconds - first.Seconds) / (Long - Short), (second.Allocated - first.Allocated) / (Long - Short), (second.Stored - first.Stored) / (Long - Short));
    }

    private static (double Seconds, long Allocated, long Stored) Record(int rateHz, double seconds)
    {
        var folder = Directory.CreateTempSubdirectory("edge-bench-");
        try
        {
            using var station = new Station(new(folder.FullName), NullLogger.Instance);

            // As in the daemon, whose signal always passes the filters.
            _ = new PlannedRecording(station);
            var acquisition = station.Acquirer.Ensure(WorkspaceStore.Plain with { Sources = [$"synthetic:channels={Channels},rate={rateHz}"] }, isOnBattery: false, new() { FullSpeed = true });
            using var writer = station.StartRecording(Guid.NewGuid(), acquisition.Header, seconds);
            using var window = RecordingWindow.Open(acquisition, station.Clock, originSeconds: 0, seconds);
            var (began, allocated) = (Environment.CpuUsage.TotalTime, GC.GetTotalAllocatedBytes(precise: true));
            station.RecorderFor(window, writer, new()).Run(CancellationToken.None);
            writer.End("measured");
            return ((Environment.CpuUsage.TotalTime - began).TotalSeconds, GC.GetTotalAllocatedBytes(precise: true) - allocated, writer.JournalBytes);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
