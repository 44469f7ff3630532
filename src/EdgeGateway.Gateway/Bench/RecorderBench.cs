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

    private const double SamplesPerSecond = 32 * 500;

    /// <summary>The difference between a long run and a short one, which leaves out what both spend on starting.</summary>
    public static RecorderBench Take()
    {
        const double Short = 20, Long = 220, Samples = (Long - Short) * SamplesPerSecond;
        var (first, second) = (Record(Short), Record(Long));
        return new((second.Seconds - first.Seconds) / (Long - Short), Math.Max(0, second.Allocated - first.Allocated) / Samples, 8 * (second.Stored - first.Stored) / Samples);
    }

    private static (double Seconds, long Allocated, long Stored) Record(double seconds)
    {
        var folder = Directory.CreateTempSubdirectory("edge-bench-");
        try
        {
            using var station = new Station(new(folder.FullName), NullLogger.Instance);

            // As in the daemon, whose signal always passes the filters.
            _ = new PlannedRecording(station);
            var acquisition = station.Acquirer.Ensure(WorkspaceStore.Plain with { Sources = [Source] }, isOnBattery: false, new() { FullSpeed = true });
            using var writer = station.StartRecording(Guid.NewGuid(), acquisition.Header, seconds);
            using var window = RecordingWindow.Open(acquisition, station.Clock, originSeconds: 0, seconds);
            var (began, allocated) = (Environment.CpuUsage.TotalTime, GC.GetTotalAllocatedBytes(precise: true));
            station.RecorderFor(window, writer, new()).Run(CancellationToken.None);
            return ((Environment.CpuUsage.TotalTime - began).TotalSeconds, GC.GetTotalAllocatedBytes(precise: true) - allocated, writer.JournalBytes);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
