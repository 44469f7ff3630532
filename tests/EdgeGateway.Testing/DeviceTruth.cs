using EdgeGateway.Signals;
using Xunit;

namespace EdgeGateway.Testing;

/// <summary>Holds a recording against what an emulator sampled.</summary>
internal static class DeviceTruth
{
    private const int LongestSearch = 1_000_000;
    private const int MatchLength = 8;

    /// <summary>Reads until the timeline reaches so many seconds, or the source ends.</summary>
    public static List<SignalItem> Take(ISignalSource source, double seconds, Action<SignalItem>? watch = null)
    {
        using var deadline = new CancellationTokenSource(Wait.Deadline);
        var items = new List<SignalItem>();
        foreach (var item in source.Read(deadline.Token))
        {
            items.Add(item is SampleBlock block ? block.Copy() : item);
            watch?.Invoke(item);
            if (source.Header.SecondsReachedBy(item) >= seconds)
            {
                break;
            }
        }

        return items;
    }

    /// <summary>Every sample is the emulator's, an exact gap is exact, and the truth lies within the bounds of any other.</summary>
    /// <param name="word">The raw word of a sample's number and a row. The number runs on while the device is away.</param>
    /// <param name="rows">How many rows to compare.</param>
    /// <returns>The number of samples.</returns>
    public static long AssertExact(IEnumerable<SignalItem> items, Func<long, int, int> word, int rows, int stream = 0)
    {
        var (position, number, least, most, count) = (0L, 0L, 0L, (long)LongestSearch, 0L);
        var stretch = new List<(long Offset, int[] Words)>();
        var stretchStart = 0L;
        void CheckStretch()
        {
            bool Fits((long Offset, int[] Words) sample, long start) => Enumerable.Range(0, rows).All(row => sample.Words[row] == word(start + sample.Offset, row));
            var start = number + least;
            while (!stretch.Take(MatchLength).All(sample => Fits(sample, start)))
            {
                Assert.True(++start <= number + most, $"The samples from position {stretchStart} on are not the emulator's {number + least} to {number + most}.");
            }

            stretch.ForEach(sample => Assert.True(Fits(sample, start), $"The sample at position {stretchStart + sample.Offset} is not the emulator's."));
            (number, least, most, count) = (start + position - stretchStart, 0, 0, count + stretch.Count);
            stretch.Clear();
        }

        foreach (var item in items)
        {
            if (item is SampleBlock block && block.Stream == stream)
            {
                Assert.Equal(position, block.Position);
                stretchStart = stretch.Count == 0 ? position : stretchStart;
                stretch.AddRange(Enumerable.Range(0, block.Count).Select(i => (position + i - stretchStart, Enumerable.Range(0, rows).Select(row => block.Row(row)[i]).ToArray())));
                position = block.End;
            }
            else if (item is Gap gap && gap.Stream == stream)
            {
                Assert.Equal(position, gap.Position);
                if (gap.Accuracy != GapAccuracy.Exact && stretch.Count > 0)
                {
                    CheckStretch();
                }

                (least, most) = stretch.Count > 0 ? (least, most) : (least + (gap.MinLength ?? gap.Length), most + (gap.MaxLength ?? gap.Length));
                position = gap.End();
            }
        }

        CheckStretch();
        return count;
    }
}
