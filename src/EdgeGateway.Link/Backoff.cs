namespace EdgeGateway.Link;

/// <summary>Waits that double up to a limit, spread at random so that a fleet does not return all at once.</summary>
internal sealed class Backoff(TimeSpan first, TimeSpan longest, Func<long> random)
{
    private TimeSpan next = first;

    public TimeSpan Next()
    {
        var wait = next * (0.75 + ((random() & 0xFF) / 512.0));
        next = next * 2 < longest ? next * 2 : longest;
        return wait;
    }

    public void Reset() => next = first;
}
