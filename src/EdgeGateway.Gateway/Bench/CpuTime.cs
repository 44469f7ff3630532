namespace EdgeGateway.Gateway.Bench;

internal static class CpuTime
{
    private const double LeastSeconds = 0.05;
    private const int Rounds = 3;

    /// <summary>The processor seconds of one pass, in the best of a few rounds, as a busy machine only ever adds to them.</summary>
    public static double Of(Action pass) => Enumerable.Range(0, Rounds).Min(_ =>
    {
        var (start, passes, seconds) = (Environment.CpuUsage.TotalTime, 0, 0.0);
        for (; seconds < LeastSeconds; passes++)
        {
            pass();
            seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        }

        return seconds / passes;
    });
}
