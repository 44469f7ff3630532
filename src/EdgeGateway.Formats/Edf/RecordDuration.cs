using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Edf;

/// <summary>EDF states a rate as whole samples in a duration of eight characters, the same duration for all signals.</summary>
internal static class RecordDuration
{
    /// <summary>EDFlib refuses records above 10 MB.</summary>
    private const int MaxSamplesPerRecord = 2_000_000;
    private const int MaxTries = 100_000;
    private const double Exact = 1e-14;

    /// <summary>The duration that gives the rates most exactly; among exact ones, the nearest to a second.</summary>
    public static decimal For(IReadOnlyList<StreamLayout> streams)
    {
        if (streams.Count == 0)
        {
            return 0;
        }

        var slowest = streams.Min(stream => stream.RateHz);
        var longest = Math.Min(Math.Max(100, 100 / slowest), MaxSamplesPerRecord / streams.Sum(stream => stream.RateHz * stream.Channels.Count));
        var best = Enumerable.Range(1, MaxTries)
            .Select(samples => EdfNumber.Plain(samples / slowest) ?? double.PositiveInfinity)
            .TakeWhile(seconds => seconds <= longest)
            .Where(seconds => seconds > 0)
            .DefaultIfEmpty()
            .MinBy(seconds => (streams.Max(stream => Math.Max(Exact, Error(stream, seconds))), Math.Abs(Math.Log(seconds))));
        return best > 0 ? (decimal)best : throw new UserException("The sampling rates lie too far apart to share an EDF data record.");
    }

    public static int Samples(StreamLayout stream, decimal seconds) => Math.Max(1, (int)stream.PositionAt((double)seconds));

    public static bool IsExact(StreamLayout stream, decimal seconds) => Error(stream, (double)seconds) <= Exact;

    private static double Error(StreamLayout stream, double seconds) => Math.Abs((stream.PositionAt(seconds) / seconds / stream.RateHz) - 1);
}
