using System.Diagnostics;
using System.Globalization;
using EdgeGateway.Testing;

namespace EdgeGateway.Benchmarks.Daemon;

internal sealed record ProcessFigures(double ResidentMb, double PeakMb, TimeSpan Processor, long At)
{
    public static ProcessFigures Of(RunningProcess running)
    {
        using var process = Process.GetProcessById(running.Id);
        var status = File.ReadAllLines($"/proc/{running.Id}/status").Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)).ToList();
        double Megabytes(string field) => double.Parse(status.First(line => line[0] == field)[1], CultureInfo.InvariantCulture) * 1024 / 1e6;
        return new(Megabytes("VmRSS:"), Megabytes("VmHWM:"), process.TotalProcessorTime, Stopwatch.GetTimestamp());
    }

    public double CorePercentSince(ProcessFigures earlier) => 100 * (Processor - earlier.Processor) / Stopwatch.GetElapsedTime(earlier.At, At);
}
