using EdgeGateway.Gateway.Workspaces;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Averaging;

/// <summary>One group's running sum and counts.</summary>
internal sealed class GroupSum
{
    private readonly SegmentGroup group;
    private readonly double rateHz;
    private readonly bool[] isJudged;
    private readonly Range judged;
    private readonly int[] counts = new int[Enum.GetValues<Verdict>().Length];
    private double[]? sums;
    private long? lastMarker;

    public GroupSum(SegmentGroup group, double rateHz, IReadOnlyList<AveragedChannel> channels)
    {
        (this.group, this.rateHz) = (group, rateHz);
        From = PointAt(group.FromMs);
        Points = PointAt(group.ToMs) - From is >= 2 and var points ? points : throw new UserException($"Group '{group.Name}' spans less than two samples.");
        isJudged = [.. channels.Select(channel => channel.Unit == Units.Microvolt && !Skips(channel.Name))];
        var first = Math.Clamp(PointAt(group.Reject?.FromMs ?? group.FromMs) - From, 0, Points);
        judged = first..Math.Clamp(PointAt(group.Reject?.ToMs ?? group.ToMs) - From, first, Points);
    }

    /// <summary>The first point, in samples from the marker.</summary>
    public int From { get; }

    public int Points { get; }

    public bool IsFull => Accepted >= group.MaxCount;

    private int Accepted => counts[(int)Verdict.Accepted];

    public bool Wants(Marker marker) => !IsFull && group.Markers.Contains(marker.Description);

    public bool Skips(string? channel) => group.Reject?.Skip?.Contains(channel, StringComparer.OrdinalIgnoreCase) == true;

    /// <summary>False for a marker inside the segment of the one before.</summary>
    public bool TryBegin(long marker)
    {
        var isClear = lastMarker is not { } last || Math.Abs(marker - last) >= (From + Points > 0 ? From + Points : Points);
        lastMarker = isClear ? marker : lastMarker;
        return isClear;
    }

    public void Count(Verdict verdict) => counts[(int)verdict]++;

    /// <param name="segment">One channel after the other. Its baseline is removed in place.</param>
    public Verdict Offer(Span<double> segment)
    {
        var before = group.Baseline ? Math.Clamp(-From, 0, Points) : 0;
        for (var channel = 0; channel < isJudged.Length; channel++)
        {
            var row = segment.Slice(channel * Points, Points);
            SubtractMean(row, before);
            if (isJudged[channel] && group.Reject?.Judge(row[judged], rateHz) is { } verdict and not Verdict.Accepted)
            {
                return verdict;
            }
        }

        sums ??= new double[segment.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += segment[i];
        }

        return Verdict.Accepted;
    }

    public GroupAverage Snapshot()
    {
        int Of(Verdict verdict) => counts[(int)verdict];
        return new(
            group.Name, group.Markers, 1000 * From / rateHz, Points, Accepted,
            new(Of(Verdict.Overlap), Of(Verdict.Gap), Of(Verdict.BadInterval), Of(Verdict.Gradient), Of(Verdict.Difference), Of(Verdict.Amplitude), Of(Verdict.LowActivity)),
            [.. sums?.Chunk(Points).Select(row => Array.ConvertAll(row, sum => (float)Math.Round(sum / Accepted, 3))) ?? []]);
    }

    private static void SubtractMean(Span<double> row, int firstPoints)
    {
        var mean = 0.0;
        foreach (var value in row[..firstPoints])
        {
            mean += value / firstPoints;
        }

        foreach (ref var value in row)
        {
            value -= mean;
        }
    }

    private int PointAt(double ms) => (int)Math.Clamp(Math.Round(ms * rateHz / 1000), -1e9, 1e9);
}
