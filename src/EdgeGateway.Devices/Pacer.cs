namespace EdgeGateway.Devices;

/// <summary>Holds a source to real time. Every wait is measured from one start, so late wake-ups never add up.</summary>
internal sealed class Pacer : IDisposable
{
    private const double BlockSeconds = 0.05;
    private const double LongestWaitSeconds = 3600;

    private readonly SourceOptions options;
    private readonly long start;
    private readonly ManualResetEventSlim due = new(initialState: false, spinCount: 0);
    private readonly ITimer timer;

    public Pacer(SourceOptions options)
    {
        this.options = options;
        start = options.Time.GetTimestamp();
        timer = options.Time.CreateTimer(_ => due.Set(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    private double ElapsedSeconds => options.Time.GetElapsedTime(start).TotalSeconds;

    /// <summary>The samples in a block that is short enough to look live.</summary>
    public static int BlockLength(double rateHz) => Math.Max(1, (int)Math.Round(rateHz * BlockSeconds));

    public void WaitUntil(double seconds, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        while (!options.FullSpeed && seconds - ElapsedSeconds is > 0 and var remaining)
        {
            // Timers count whole milliseconds, and rounding down would spin.
            due.Reset();
            timer.Change(TimeSpan.FromMilliseconds(Math.Ceiling(1000 * Math.Min(remaining, LongestWaitSeconds))), Timeout.InfiniteTimeSpan);
            if (ElapsedSeconds < seconds)
            {
                due.Wait(cancellation);
            }
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        due.Dispose();
    }
}
