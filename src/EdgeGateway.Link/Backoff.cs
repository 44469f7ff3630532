namespace EdgeGateway.Link;

/// <summary>Waits that double up to a limit, spread at random so that a fleet does not return all at once.</summary>
internal sealed class Backoff(TimeSpan first, TimeSpan longest, Func<long> random)
{
    private TimeSpan last;

    public TimeSpan Next()
    {
        last = TimeSpan.FromTicks(Math.Clamp(2 * last.Ticks, first.Ticks, Math.Max(first.Ticks, longest.Ticks)));
        return last * (0.75 + ((random() & 0xFF) / 512.0));
    }

    public void Reset() => last = TimeSpan.Zero;
}
