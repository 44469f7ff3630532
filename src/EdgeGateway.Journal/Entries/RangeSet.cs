using System.Collections;

namespace EdgeGateway.Journal.Entries;

/// <summary>Both ends are included.</summary>
internal readonly record struct NumberRange(long First, long Last);

/// <summary>A set of numbers, held as sorted ranges that neither overlap nor touch.</summary>
internal sealed class RangeSet : IReadOnlyCollection<NumberRange>
{
    private readonly List<NumberRange> ranges = [];

    public RangeSet()
    {
    }

    public RangeSet(IEnumerable<NumberRange> initial)
    {
        foreach (var range in initial)
        {
            Add(range.First, range.Last);
        }
    }

    /// <summary>The number of ranges.</summary>
    public int Count => ranges.Count;

    public void Add(long number) => Add(number, number);

    public void Add(long first, long last)
    {
        if (last < first)
        {
            return;
        }

        var start = FirstEndingAtOrAfter(first - 1);
        var end = start;
        for (; end < ranges.Count && ranges[end].First <= last + 1; end++)
        {
            (first, last) = (Math.Min(first, ranges[end].First), Math.Max(last, ranges[end].Last));
        }

        ranges.RemoveRange(start, end - start);
        ranges.Insert(start, new(first, last));
    }

    public bool Contains(long number) => NextMissing(number) != number;

    public bool Covers(long first, long last) => NextMissing(first) > last;

    /// <summary>The lowest number from <paramref name="number"/> on that is not in the set.</summary>
    public long NextMissing(long number)
    {
        var index = FirstEndingAtOrAfter(number);
        return index < ranges.Count && ranges[index].First <= number ? ranges[index].Last + 1 : number;
    }

    public IEnumerable<NumberRange> MissingBetween(long first, long last)
    {
        for (var next = NextMissing(first); next <= last;)
        {
            var index = FirstEndingAtOrAfter(next);
            var end = index < ranges.Count ? Math.Min(last, ranges[index].First - 1) : last;
            yield return new(next, end);
            next = NextMissing(end + 1);
        }
    }

    public IEnumerator<NumberRange> GetEnumerator() => ranges.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int FirstEndingAtOrAfter(long number)
    {
        var (low, high) = (0, ranges.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = ranges[middle].Last < number ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
