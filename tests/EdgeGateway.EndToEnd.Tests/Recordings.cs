using EdgeGateway.Formats;
using EdgeGateway.Signals;

namespace EdgeGateway.EndToEnd.Tests;

internal static class Recordings
{
    public static MemoryRecording Read(string path)
    {
        using var file = RecordingFiles.Open(path);
        return MemoryRecording.Of(file, TestContext.Current.CancellationToken);
    }

    public static int[] WordsOf(this MemoryRecording recording, int stream, int row) =>
        [.. recording.Items.OfType<SampleBlock>().Where(block => block.Stream == stream).SelectMany(block => block.Row(row).ToArray())];

    /// <summary>The same channels, scales, start, raw words, markers and gaps, however they are cut into blocks.</summary>
    public static void AssertIdentical(MemoryRecording expected, MemoryRecording actual)
    {
        Assert.Equal(expected.Header.ChannelsInOrder(), actual.Header.ChannelsInOrder());
        Assert.Equal(expected.DurationSeconds, actual.DurationSeconds);
        if (expected.Header.Start is { } start)
        {
            Assert.Equal(start.Local, actual.Header.Start?.Local);
        }

        foreach (var (stream, layout) in expected.Header.Streams.Index())
        {
            Assert.Equal(layout.RateHz, actual.Header.Streams[stream].RateHz);
            for (var row = 0; row < layout.Rows(); row++)
            {
                var words = expected.WordsOf(stream, row);
                Assert.NotEmpty(words);
                Assert.True(words.SequenceEqual(actual.WordsOf(stream, row)), $"Row {row} of stream {stream} differs.");
            }
        }

        Assert.Equal(MarkersOf(expected), MarkersOf(actual));
        Assert.Equal(expected.Items.OfType<Gap>(), actual.Items.OfType<Gap>());
    }

    private static IEnumerable<Marker> MarkersOf(MemoryRecording recording) => recording.Items.OfType<Marker>().OrderBy(marker => marker.OnsetSeconds);
}
