using System.Globalization;
using System.Text.Json.Nodes;
using EdgeGateway.Signals;

namespace EdgeGateway.Formats.Tests;

/// <summary>Every public recording against what independent readers found in it.</summary>
public sealed class PublicRecordingTests
{
    [Theory]
    [InlineData(".edf")]
    [InlineData(".bdf")]
    [InlineData(".vhdr")]
    [InlineData(".trc")]
    [InlineData(".hea")]
    [InlineData(".scp")]
    public void Every_file_reads_as_independent_readers_read_it(string ending)
    {
        var files = JsonNode.Parse(File.ReadAllText(Repository.Shared("recordings/expected.json")))!["files"]!.AsObject();
        var ofThisFormat = files.Where(file => file.Key.EndsWith(ending, StringComparison.OrdinalIgnoreCase)).ToList();
        Assert.NotEmpty(ofThisFormat);
        Assert.All(ofThisFormat.Select(file => file.Key), name => Check(name, files[name]!));
    }

    private static void Check(string name, JsonNode expected)
    {
        using var file = RecordingFiles.Open(Repository.Shared($"recordings/{name}"));
        var recording = MemoryRecording.Of(file, TestContext.Current.CancellationToken);
        var survey = Survey.Of(recording, TestContext.Current.CancellationToken);
        var channels = file.Header.ChannelsInOrder();

        Assert.Equal((int)expected["channel_count"]!, channels.Count);
        Assert.Equal(List<string>(expected["channel_names"]), channels.Select(address => address.Channel.Name));
        Assert.Equal(List<double>(expected["rates_hz"]), channels.Select(address => file.Header.Streams[address.Stream].RateHz), (a, b) => Math.Abs(a - b) < 1e-9 * a);
        Assert.Equal(List<long>(expected["sample_counts"]), channels.Select(address => survey.Statistics(address).Samples));
        Assert.Equal(survey.DurationSeconds, file.DurationSeconds, 1e-6);
        CheckStart((string?)expected["start_time"], file.Header.Start);
        CheckValues(expected["first_channel"], recording);
        CheckValues(expected["last_channel"], recording);
        CheckMarkers(expected, survey);
        if (expected["record_onsets_s_from_raw_bytes"] is { } onsets)
        {
            var filled = Enumerable.Range(0, (int)survey.DurationSeconds).Where(second => !survey.Gaps.Any(gap => Covers(gap, second)));
            Assert.Equal(List<double>(onsets), filled.Select(second => (double)second));
        }

        bool Covers(Gap gap, int second) => file.Header.Streams[gap.Stream].PositionAt(second) is var at && at >= gap.Position && at < gap.End();
    }

    private static void CheckStart(string? expected, StartTime? start)
    {
        Assert.Equal(expected is null, start is null);
        if (expected is not null)
        {
            Assert.Equal(DateTime.Parse(expected, CultureInfo.InvariantCulture), start!.Local, TimeSpan.FromMicroseconds(1));
        }
    }

    private static void CheckValues(JsonNode? expected, MemoryRecording recording)
    {
        if (expected is null)
        {
            return;
        }

        var address = recording.Header.ChannelsInOrder()[(int)expected["index"]!];
        var values = recording.Physical(address).Select(value => value * (Units.MicrovoltsPer(address.Channel.Unit) ?? 1)).ToList();
        Assert.Equal((string?)expected["name"], address.Channel.Name);
        Assert.Equal((string?)expected["unit"], address.Channel.InMicrovolts().Unit);
        Assert.All(List<double>(expected["first3"]).Zip(values), pair => AssertClose(pair.First, pair.Second));

        // Where an SCP-ECG lead holds one sample fewer than announced, BioSig reads on into the next lead. We mark it invalid.
        if (recording.Header.Source == "SCP-ECG" && double.IsNaN(values[^1]))
        {
            values[^1] = address.Index + 1 < recording.Header.Streams[0].Channels.Count ? recording.Physical(address.Index + 1)[0] : 0;
        }

        AssertClose((double)expected["mean"]!, values.Where(double.IsFinite).Average());
    }

    private static void CheckMarkers(JsonNode expected, Survey survey)
    {
        var markers = survey.Markers.ToList();
        if (expected["status_triggers"] is { } triggers)
        {
            var found = markers.Where(marker => marker.Type == Marker.Stimulus).ToList();
            Assert.Equal((int)triggers["count"]!, found.Count);
            Assert.All(triggers["first"]!.AsArray().Zip(found), pair =>
            {
                Assert.Equal((long)pair.First!["sample"]!, survey.Header.Streams[0].PositionAt(pair.Second.OnsetSeconds));
                Assert.Equal($"{pair.First["code"]}", pair.Second.Description.TrimStart('S', ' '));
            });
            markers.RemoveAll(found.Contains);
        }

        Assert.Equal((int?)expected["annotation_count"] ?? 0, markers.Count);
        foreach (var (annotation, marker) in (expected["first_annotations"]?.AsArray() ?? []).Zip(markers))
        {
            var text = expected["marker_lines_in_vmrk"] is null ? marker.Description : $"{marker.Type}/{marker.Description}";
            Assert.Equal((string?)annotation!["aux"] is { Length: > 0 } aux ? $"{annotation["text"]} {aux}" : (string?)annotation["text"], text);
            Assert.Equal((double)annotation["onset_s"]!, marker.OnsetSeconds, 1e-6);
            Assert.Equal((double?)annotation["duration_s"] ?? 0, marker.DurationSeconds, 1e-6);
            Assert.True((string?)annotation["kind"] != "Trigger" || marker.Type == Marker.Stimulus);
        }

        if (expected["beat_count"] is { } beats)
        {
            Assert.Equal((int)beats, markers.Count(marker => "NLRBAaJSVrFejnE/fQ?".Contains(marker.Description[0])));
        }
    }

    private static void AssertClose(double expected, double actual) => Assert.Equal(expected, actual, (1e-6 * Math.Abs(expected)) + 1e-8);

    private static List<T> List<T>(JsonNode? array) => [.. array!.AsArray().Select(item => item!.GetValue<T>())];
}
