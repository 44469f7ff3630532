using System.Runtime.InteropServices;
using System.Text.Json;
using EdgeGateway.Signals;
using Xunit;

namespace EdgeGateway.Testing;

/// <summary>Checks an export with a reader that we did not write.</summary>
internal static class Mne
{
    /// <summary>MNE-Python must find the values, marker positions and start time of <paramref name="original"/> in the export.</summary>
    /// <param name="toleranceSteps">How far a value may be off, in steps of its channel's converter.</param>
    public static void AssertReads(string export, IStoredRecording original, double toleranceSteps = 0.01)
    {
        using var folder = new TempFolder();
        var streams = original.Header.Streams;
        var groups = streams.Select(stream => JsonSerializer.Serialize(stream.Channels.Select(channel => channel.Name)));
        var output = Tool.Run(Tool.Python, [Repository.PathTo("tests", "peers", "read_with_mne.py"), export, folder["values"], .. groups]).Succeeded();
        var seen = JsonSerializer.Deserialize<Reading>(output, JsonSerializerOptions.Web)!;
        var values = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(folder["values"]));
        var items = MemoryRecording.Of(original, CancellationToken.None).Items;
        var isBrainVision = export.EndsWith(".vhdr", StringComparison.Ordinal);

        var next = 0;
        foreach (var (stream, layout) in streams.Index())
        {
            foreach (var (index, channel) in layout.Channels.Index())
            {
                var (rate, count) = seen.Channels[next++];
                Assert.Equal(isBrainVision ? streams.Max(other => other.RateHz) : layout.RateHz, rate, 1e-9);

                // Of a BDF Status word, MNE keeps the low 17 bits.
                var isMasked = channel.Kind == ChannelKind.Status && !isBrainVision;
                var toSi = Units.MicrovoltsPer(channel.Unit) * 1e-6 ?? 1;
                foreach (var block in items.OfType<SampleBlock>().Where(block => block.Stream == stream))
                {
                    for (var i = 0; i < block.Count; i++)
                    {
                        var (expected, actual) = (channel.ToPhysical(block.Raw(index, i)), values[(int)(((block.Position + i) * (rate / layout.RateHz)) + 0.5)] / toSi);
                        if (isMasked ? (short)(int)expected != (short)(int)actual : !(Math.Abs(expected - actual) <= toleranceSteps * Math.Abs(channel.Scale)))
                        {
                            Assert.Fail($"MNE reads sample {block.Position + i} of {channel.Name} in {export} as {actual}, not {expected}.");
                        }
                    }
                }

                values = values[count..];
            }
        }

        // MNE drops the fraction of a second from an EDF start.
        var start = original.Header.Start?.Local;
        if (start is { Ticks: var ticks })
        {
            Assert.Equal(new DateTime(ticks - (ticks % (isBrainVision ? TimeSpan.TicksPerMicrosecond : TimeSpan.TicksPerSecond))), seen.Start);
        }

        var markers = items.OfType<Marker>().ToList();
        var annotations = seen.Annotations.Where(entry => !entry.Text.Contains("BAD_", StringComparison.Ordinal)
            && entry.Text != "New Segment/" && !entry.Text.StartsWith("Start time:", StringComparison.Ordinal)).ToList();
        var slack = isBrainVision ? 0.501 / seen.Channels[0].RateHz : 1e-5;
        Assert.Equal(markers.Count, annotations.Count);
        Assert.All(markers, marker => Assert.Contains(annotations, entry =>
            Math.Abs(entry.Onset - marker.OnsetSeconds) <= slack && entry.Text.Contains(marker.Description, StringComparison.Ordinal)));
    }

    private sealed record Reading(DateTime? Start, Trace[] Channels, Annotation[] Annotations);

    private sealed record Trace(double RateHz, int Count);

    private sealed record Annotation(double Onset, string Text);
}
