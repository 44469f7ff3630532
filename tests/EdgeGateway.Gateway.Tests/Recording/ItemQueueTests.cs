using EdgeGateway.Gateway.Recording;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Tests.Recording;

public sealed class ItemQueueTests
{
    private const int BlockLength = 1000;
    private const int ThreeBlocks = 3 * BlockLength * sizeof(int);
    private static readonly RecordingHeader Header = new([new(500, SampleType.Integer, [new("Cz", Units.Microvolt, 1)])]);

    [Fact]
    public void A_source_that_cannot_wait_loses_its_newest_samples_as_one_exact_gap()
    {
        var queue = new ItemQueue(Header, sourceCanWait: false, ThreeBlocks);

        AddBlocks(queue, 0, 8);
        queue.Add(new Marker(15, 0, Marker.Comment, "button"), 0, TestContext.Current.CancellationToken);
        var before = Describe(queue.Take(TimeSpan.Zero)!);
        queue.Take(TimeSpan.Zero);
        AddBlocks(queue, 8, 9);

        Assert.Equal(["block 0", "block 1000", "block 2000", "button"], before);
        Assert.Equal(["gap 3000+5000 disk too slow", "block 8000"], Describe(queue.Take(TimeSpan.Zero)!));
    }

    [Fact]
    public void Samples_dropped_last_are_still_listed()
    {
        var queue = new ItemQueue(Header, sourceCanWait: false, ThreeBlocks);

        AddBlocks(queue, 0, 4);
        queue.Complete(0);

        Assert.Equal("gap 3000+1000 disk too slow", Describe(queue.Take(TimeSpan.Zero)!)[^1]);
        Assert.Null(queue.Take(TimeSpan.Zero));
    }

    [Fact]
    public async Task A_source_that_can_wait_loses_nothing_though_it_reuses_its_block()
    {
        var queue = new ItemQueue(Header, sourceCanWait: true, ThreeBlocks);
        var source = Task.Run(
            () =>
            {
                AddBlocks(queue, 0, 50);
                queue.Complete(0);
            },
            TestContext.Current.CancellationToken);

        var samples = new List<int>();
        while (queue.Take(TimeSpan.FromMilliseconds(10)) is { } arrivals)
        {
            arrivals.ForEach(arrival => samples.AddRange(((SampleBlock)arrival.Item).Words));
        }

        await source;
        Assert.Equal(Enumerable.Range(0, 50 * BlockLength), samples);
    }

    private static void AddBlocks(ItemQueue queue, int from, int to)
    {
        var block = new SampleBlock(0, Header.Streams[0]);
        for (var number = from; number < to; number++)
        {
            Enumerable.Range(number * BlockLength, BlockLength).ToArray().CopyTo(block.Reset(number * BlockLength, BlockLength).Words);
            queue.Add(block, 0, TestContext.Current.CancellationToken);
        }
    }

    private static List<string> Describe(List<Arrival> arrivals) => arrivals.ConvertAll(arrival => arrival.Item switch
    {
        SampleBlock block => $"block {block.Position}",
        Gap gap => $"gap {gap.Position}+{gap.Length} {gap.Cause}",
        var other => ((Marker)other).Description,
    });
}
