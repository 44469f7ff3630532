using System.Buffers;
using System.Text.Json;
using EdgeGateway.Journal.Codec;
using EdgeGateway.Journal.Entries;
using EdgeGateway.Signals;

namespace EdgeGateway.Journal.Writing;

/// <summary>Turns a source's items into a run's entries. It knows no disk: the bytes collect in the chain.</summary>
internal sealed class RecordingEncoder
{
    private const int MarkerBatchCharacters = 1 << 16;
    private const int MarkerOverheadCharacters = 32;

    private readonly EntryChain chain;
    private readonly OpenBlock[] open;
    private readonly BlockEncoder encoder = new();
    private readonly ArrayBufferWriter<byte> coded = new();
    private readonly List<Marker> markers = [];
    private readonly double[] codedSeconds;
    private int markerCharacters;

    /// <param name="ends">Where each stream goes on, if earlier runs have begun it.</param>
    public RecordingEncoder(EntryChain chain, RunHeader header, IReadOnlyList<long>? ends = null)
    {
        this.chain = chain;
        open = [.. header.Recording.Streams.Select((layout, stream) => new OpenBlock(stream, layout, ends?[stream] ?? 0))];
        codedSeconds = new double[open.Length];
        chain.Add(chain.Blank with { Kind = EntryKind.Header }, header, Payloads.Default.RunHeader);
    }

    public CodecLevel Level { get; set; } = CodecLevel.Best;

    public IReadOnlyList<OpenBlock> OpenBlocks => open;

    /// <summary>The signal in closed blocks, of the stream that has most.</summary>
    public double CodedSeconds => codedSeconds.DefaultIfEmpty().Max();

    /// <summary>Blocks and gaps go where their stream has come to, whatever position they name.</summary>
    public void Add(SignalItem item)
    {
        switch (item)
        {
            case SampleBlock block:
                AddSamples(block, block.Count);
                break;
            case Gap gap:
                AddGap(gap);
                break;
            case Marker marker:
                AddMarker(marker);
                break;
            case ImpedanceCheck check:
                chain.Add(chain.Blank with { Kind = EntryKind.Impedance }, ImpedanceDetails.Of(check), Payloads.Default.ImpedanceDetails);
                break;
            case AttachmentPart part:
                chain.Add(
                    chain.Blank with { Kind = EntryKind.Attachment, Codec = PayloadCodec.JsonAndBytes, Position = part.Offset, Count = part.Data.Length },
                    [.. JsonSerializer.SerializeToUtf8Bytes(part.File, Payloads.Default.Attachment), (byte)'\n', .. part.Data.Span]);
                break;
        }
    }

    /// <summary>Adds the first <paramref name="count"/> samples of a block.</summary>
    public void AddSamples(SampleBlock block, int count)
    {
        for (var done = 0; done < count;)
        {
            done += open[block.Stream].Add(block, done, count);
            if (open[block.Stream].IsFull)
            {
                CloseBlock(block.Stream);
            }
        }
    }

    public void CloseBlock(int stream)
    {
        var block = open[stream];
        if (block.Count > 0)
        {
            var samples = block.From(block.Position);
            chain.Add(Encode(samples, Level), coded.WrittenSpan);
            codedSeconds[stream] += samples.Layout.SecondsAt(samples.Count);
            block.Restart(block.End);
        }
    }

    public void CloseMarkers()
    {
        if (markers.Count > 0)
        {
            chain.Add(chain.Blank with { Kind = EntryKind.Markers }, markers, Payloads.Default.ListMarker);
            markers.Clear();
            markerCharacters = 0;
        }
    }

    /// <summary>Codes a stream's open samples from a position on for the tail log. They stay in their block.</summary>
    public void WriteTailRecord(int stream, long position, IBufferWriter<byte> output) =>
        chain.WriteTailRecord(Encode(open[stream].From(position), CodecLevel.Fast), coded.WrittenSpan, output);

    public void AddCheckpoint(EntryKind kind = EntryKind.Checkpoint, string? reason = null) =>
        chain.Add(chain.Blank with { Kind = kind }, new Checkpoint([.. open.Select(block => block.Position)], reason), Payloads.Default.Checkpoint);

    public void CloseAll()
    {
        CloseMarkers();
        for (var stream = 0; stream < open.Length; stream++)
        {
            CloseBlock(stream);
        }
    }

    private void AddGap(Gap gap)
    {
        CloseBlock(gap.Stream);
        var block = open[gap.Stream];
        chain.Add(
            chain.Blank with { Kind = EntryKind.Gap, Stream = gap.Stream, Position = block.Position, Count = gap.Length },
            new GapDetails(gap.Cause, gap.Accuracy, gap.MinLength, gap.MaxLength),
            Payloads.Default.GapDetails);
        block.Restart(block.Position + gap.Length);
    }

    private void AddMarker(Marker marker)
    {
        if (!double.IsFinite(marker.OnsetSeconds + marker.DurationSeconds))
        {
            throw new InvalidDataException("A marker's onset or duration is not a finite number.");
        }

        markers.Add(marker);
        markerCharacters += marker.Type.Length + marker.Description.Length + (marker.Channel?.Length ?? 0) + MarkerOverheadCharacters;
        if (markerCharacters >= MarkerBatchCharacters)
        {
            CloseMarkers();
        }
    }

    private Envelope Encode(SampleBlock block, CodecLevel level)
    {
        coded.ResetWrittenCount();
        encoder.Encode(block, level, coded);
        return chain.Blank with { Kind = EntryKind.Samples, Codec = PayloadCodec.Samples, Stream = block.Stream, Position = block.Position, Count = block.Count };
    }
}
