using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using EdgeGateway.Journal.Reading;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Tests;

/// <summary>A recording in forms that are easy to compare.</summary>
internal static class Description
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static IReadOnlyList<SignalItem> Items(this IStoredRecording recording) => MemoryRecording.Of(recording, CancellationToken.None).Items;

    /// <summary>A stream's words, sample by sample, however they were cut into blocks.</summary>
    public static int[] WordsOf(this IEnumerable<SignalItem> items, int stream) =>
    [
        .. from block in items.OfType<SampleBlock>()
           where block.Stream == stream
           from index in Enumerable.Range(0, block.Count)
           from row in Enumerable.Range(0, block.Layout.Rows())
           select block.Row(row)[index],
    ];

    /// <summary>What tests/peers/read_egr.py prints.</summary>
    public static JsonNode Describe(this JournalRecording recording)
    {
        var (items, streams) = (recording.Items(), recording.Header.Streams);
        return JsonSerializer.SerializeToNode(
            new
            {
                Ended = recording.IsEnded,
                Channels = streams.SelectMany(stream => stream.Channels.Select(channel => new object[] { channel.Name, channel.Unit, stream.RateHz })),
                Streams = streams.Select((_, stream) => items.Select(item => StretchOf(item, stream)).OfType<object>()),
                Markers = items.OfType<Marker>().Select(marker => new object[] { Math.Round(marker.OnsetSeconds * 1000), marker.Type, marker.Description }),
                Impedances = items.OfType<ImpedanceCheck>().Select(check => new object[] { Math.Round(check.OnsetSeconds * 1000), check.Electrodes.ToDictionary(one => one.Name, one => one.Kiloohms) }),
                Attachments = items.OfType<AttachmentPart>().Select(part => new object[] { part.File.Name, part.Offset, Convert.ToHexStringLower(part.Data.Span) }),
            },
            Options)!;
    }

    public static void AssertSame(JsonNode? expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(expected, actual), $"Expected {expected?.ToJsonString()}\nActual   {actual?.ToJsonString()}");

    private static object? StretchOf(SignalItem item, int stream) => item switch
    {
        SampleBlock block when block.Stream == stream =>
            new { block.Position, Length = block.Count, Sha256 = Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(block.Words))) },
        Gap gap when gap.Stream == stream => new { gap.Position, gap.Length, gap.Cause, gap.Accuracy, gap.MinLength, gap.MaxLength },
        _ => null,
    };
}
