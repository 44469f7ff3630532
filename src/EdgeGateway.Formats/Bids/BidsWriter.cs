using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeGateway.Formats.BrainVision;
using EdgeGateway.Formats.Export;
using EdgeGateway.Signals;
using static EdgeGateway.Formats.Bids.TsvTable;

namespace EdgeGateway.Formats.Bids;

/// <summary>Adds a recording to an EEG-BIDS dataset, or begins one. The samples go into BrainVision files.</summary>
internal static class BidsWriter
{
    private const string Readme = """
        EEG recordings exported by EdgeGateway.

        Gaps in a recording are padded, and listed in its events table as BAD_gap with their cause. Leave them out of an analysis.
        Before you share this dataset, name it and its authors in dataset_description.json, state the reference and the mains
        frequency in the files that end in _eeg.json, and review the times, participant codes and notes in it.

        """;

    /// <param name="id">By it, an export of the same recording replaces the earlier one.</param>
    /// <returns>One sentence for each thing that the dataset could not hold.</returns>
    public static IReadOnlyList<string> Write(IStoredRecording recording, Guid id, IFileTree tree, CancellationToken cancellation)
    {
        var place = new BidsPlace(tree, id, recording.Header);
        using var signal = new BidsSignal(recording);
        var formatLosses = BrainVisionWriter.Write(signal, new TreeTarget(tree, $"{place.Stem}_eeg.vhdr"), new(), cancellation);
        var rate = signal.Header.Streams.Max(stream => stream.RateHz);
        WriteJson(tree, $"{place.Stem}_eeg.json", Sidecar(signal, place.Task, rate));
        TsvTable.Write(tree, $"{place.Stem}_channels.tsv", Channels(signal.Header));
        TsvTable.Write(tree, $"{place.Stem}_events.tsv", Events(signal, rate));
        WriteJson(tree, $"{place.Stem}_events.json", Columns(
            ("sample", "The sample nearest to the onset, counted from 0"), ("trial_type", "The marker's type and text, or BAD_gap with the cause of a gap"), ("channel", "The one channel that the event concerns")));
        DescribeDataset(tree, place);
        place.Save(tree);

        var losses = new Losses();
        signal.Renamed.ForEach(channel => losses.Add("Channels are renamed, as BIDS needs names that are plain and unique", channel));
        return [.. formatLosses, .. losses.Sentences()];
    }

    /// <summary>What is there stays, as the user may have added to it.</summary>
    private static void DescribeDataset(IFileTree tree, BidsPlace place)
    {
        (string Path, JsonObject Content)[] files =
        [
            ("dataset_description.json", new() { ["Name"] = "EdgeGateway recordings", ["BIDSVersion"] = "1.9.0", ["DatasetType"] = "raw" }),
            ("participants.json", Columns((BidsPlace.CodeColumn, "The participant's code as it was entered at the recording"))),
            (place.SidecarOfScans, Columns((BidsPlace.IdColumn, "The recording's id on the gateway and in the archive"))),
        ];
        foreach (var (path, content) in files.Where(file => !tree.Holds(file.Path)))
        {
            WriteJson(tree, path, content);
        }

        if (!tree.Holds("README") && !tree.Holds("README.md") && !tree.Holds("README.txt") && !tree.Holds("README.rst"))
        {
            using var readme = tree.CreateAt("README");
            readme.Write(Encoding.UTF8.GetBytes(Readme));
        }
    }

    private static JsonObject Sidecar(BidsSignal signal, string task, double rate)
    {
        var channels = signal.Header.ChannelsInOrder().Select(address => address.Channel).ToList();
        var references = channels.Where(channel => channel.Kind == ChannelKind.Eeg).Select(channel => channel.Reference).Distinct().ToList();
        var filters = channels.Select(channel => channel.Prefilter).OfType<string>().Distinct().ToList();
        var sidecar = new JsonObject
        {
            ["TaskName"] = task,
            ["SamplingFrequency"] = rate,
            ["EEGReference"] = references switch { [{ } common] => common, [_, _, ..] => "see the channels table", _ => Missing },
            ["PowerLineFrequency"] = Missing,
            ["SoftwareFilters"] = filters.Count == 0 ? Missing : new JsonObject { ["Prefilter"] = new JsonObject { ["Description"] = $"{string.Join("; ", filters)} (by channel in the channels table)" } },
            ["RecordingDuration"] = signal.DurationSeconds,
            ["RecordingType"] = signal.Gaps.TrueForAll(gap => gap.Accuracy == GapAccuracy.Exact) ? "continuous" : "discontinuous",
        };
        foreach (var (type, count) in channels.CountBy(channel => TypeOf(channel.Kind)))
        {
            sidecar[$"{type switch { "TRIG" => "Trigger", "MISC" => "Misc", _ => type }}ChannelCount"] = count;
        }

        return sidecar;
    }

    private static string TypeOf(ChannelKind kind) => kind switch
    {
        ChannelKind.Eeg => "EEG",
        ChannelKind.Ecg => "ECG",
        ChannelKind.Eog => "EOG",
        ChannelKind.Emg => "EMG",
        ChannelKind.Status => "TRIG",
        _ => "MISC",
    };

    private static IEnumerable<string[]> Channels(RecordingHeader header) => header.ChannelsInOrder()
        .Select(address => new[]
        {
            address.Channel.Name, TypeOf(address.Channel.Kind), Units.MicrovoltsPer(address.Channel.Unit) == 1 ? Units.Microvolt : Cell(address.Channel.Unit),
            Numbers.Text(header.Streams[address.Stream].RateHz), Cell(address.Channel.Reference), Cell($"{address.Channel.Transducer} {address.Channel.Prefilter}"),
        })
        .Prepend(["name", "type", "units", "sampling_frequency", "reference", "description"]);

    private static IEnumerable<string[]> Events(BidsSignal signal, double rate) => signal.Markers
        .Where(marker => double.IsFinite(marker.OnsetSeconds + marker.DurationSeconds))
        .Select(marker => (Onset: marker.OnsetSeconds, Duration: Math.Max(0, marker.DurationSeconds), Text: $"{marker.Type}/{marker.Description}", marker.Channel))
        .Concat(signal.Gaps.Select(gap =>
            (Onset: signal.Header.Streams[gap.Stream].SecondsAt(gap.Position), Duration: signal.Header.Streams[gap.Stream].SecondsAt(gap.Length), Text: PaddingNote.Of(gap), Channel: (string?)null)))
        .OrderBy(row => row.Onset)
        .Select(row => new[] { Seconds(row.Onset), Seconds(row.Duration), $"{(long)Math.Round(row.Onset * rate)}", Cell(row.Text), Cell(row.Channel) })
        .Prepend(["onset", "duration", "sample", "trial_type", "channel"]);

    private static string Seconds(double seconds) => $"{seconds:0.#########}";

    private static JsonObject Columns(params (string Name, string Meaning)[] columns) =>
        new(columns.Select(column => KeyValuePair.Create<string, JsonNode?>(column.Name, new JsonObject { ["Description"] = column.Meaning })));

    private static void WriteJson(IFileTree tree, string path, JsonObject content)
    {
        using var file = tree.CreateAt(path);
        using var writer = new Utf8JsonWriter(file, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        content.WriteTo(writer);
    }
}
