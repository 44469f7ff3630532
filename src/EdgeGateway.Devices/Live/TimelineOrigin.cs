namespace EdgeGateway.Devices.Live;

/// <summary>Second 0 of a timeline, by the monotonic clock: the first sample of whichever device comes first.</summary>
internal sealed class TimelineOrigin
{
    private readonly Lock gate = new();
    private double? zero;

    public double? Zero
    {
        get
        {
            lock (gate)
            {
                return zero;
            }
        }
    }

    /// <returns>The origin, which is <paramref name="at"/> if there was none yet.</returns>
    public double Claim(double at)
    {
        lock (gate)
        {
            return zero ??= at;
        }
    }
}
