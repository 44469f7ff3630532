using EdgeGateway.Formats.Reading;
using EdgeGateway.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Formats.Micromed;

/// <summary>A note or trigger. Its sample counts stored samples, whatever breaks lie between them.</summary>
internal sealed record MicromedEvent(long Sample, string Type, string Description)
{
    public const int NoteBytes = 44, TriggerBytes = 6;

    public static MicromedEvent Note(ReadOnlySpan<byte> record) => new(ReadUInt32LittleEndian(record), Marker.Comment, TextFile.DecodeField(record[4..NoteBytes]));

    public static MicromedEvent Trigger(ReadOnlySpan<byte> record) => new(ReadUInt32LittleEndian(record), Marker.Stimulus, $"{ReadUInt16LittleEndian(record[4..])}");
}

/// <summary>From stored sample <paramref name="Sample"/> on, samples continue at <paramref name="Position"/> on the timeline.</summary>
internal readonly record struct MicromedSegment(long Sample, long Position);

/// <summary>
/// Everything before the samples of a type 4 TRC file, which is also the first packet of a SystemPlus stream.
/// The patient's name and birth date, at bytes 64 to 127, are never read.
/// </summary>
internal sealed class MicromedHeader
{
    /// <summary>Enough bytes for <see cref="LengthOf"/>: the fixed fields and the table of zones.</summary>
    public const int FixedBytes = ZoneTableAt + (ZoneCount * 16);
    public const int MaxBytes = 16 << 20;

    private const int StartAt = 128, DataOffsetAt = 138, ChannelCountAt = 142, BaseRateAt = 146, SampleBytesAt = 148, CompressionAt = 150, TypeAt = 175;
    private const int ZoneTableAt = 176, ZoneCount = 15, ElectrodeBytes = 128;

    private readonly int sampleBytes;
    private readonly int[] grounds;

    /// <exception cref="InvalidDataException">The bytes are no complete header of a kind that can be read.</exception>
    public MicromedHeader(ReadOnlySpan<byte> bytes)
    {
        Length = LengthOf(bytes);
        if (bytes.Length < Length)
        {
            throw new InvalidDataException($"The TRC header is cut off after {bytes.Length} of its {Length} bytes.");
        }

        bytes = bytes[..Length];
        sampleBytes = ReadUInt16LittleEndian(bytes[SampleBytesAt..]);
        if (ReadUInt16LittleEndian(bytes[CompressionAt..]) != 0)
        {
            throw new InvalidDataException("Compressed TRC files are not supported.");
        }

        if (sampleBytes is not (1 or 2 or 4))
        {
            throw new InvalidDataException($"A TRC sample has 1, 2 or 4 bytes, not {sampleBytes}.");
        }

        grounds = new int[ReadUInt16LittleEndian(bytes[ChannelCountAt..])];
        Recording = new RecordingHeader([ReadLayout(bytes, grounds)]) { Source = "Micromed" }.Validated();
        var segments = ReadSegments(Zone(bytes, "TRONCA"));

        // An excerpt keeps the start time of the recording that it was cut from.
        var lead = segments[0].Position;
        Segments = [.. segments.Select(segment => segment with { Position = segment.Position - lead })];
        Recording = Recording with { Start = ReadStart(bytes[StartAt..]) is { } start ? new(start.AddSeconds(Layout.SecondsAt(lead))) : null };
        Events = ReadEvents(bytes);
    }

    public int Length { get; }

    public RecordingHeader Recording { get; }

    public StreamLayout Layout => Recording.Streams[0];

    /// <summary>The bytes of one sample of every channel.</summary>
    public int FrameBytes => grounds.Length * sampleBytes;

    /// <summary>In order, beginning with (0, 0).</summary>
    public IReadOnlyList<MicromedSegment> Segments { get; }

    /// <summary>In order of their samples.</summary>
    public IReadOnlyList<MicromedEvent> Events { get; }

    /// <summary>The length of the whole header, from its first <see cref="FixedBytes"/>.</summary>
    public static int LengthOf(ReadOnlySpan<byte> opening)
    {
        if (opening.Length < FixedBytes)
        {
            throw new InvalidDataException($"{opening.Length} bytes are too few for a Micromed TRC header.");
        }

        if (opening[TypeAt] != 4)
        {
            throw new InvalidDataException($"This is not a Micromed TRC header of type 4, the only one supported: its type byte is {opening[TypeAt]}.");
        }

        var length = ReadUInt32LittleEndian(opening[DataOffsetAt..]);
        return length is >= FixedBytes and <= MaxBytes
            ? (int)length
            : throw new InvalidDataException($"A TRC header has {FixedBytes} to {MaxBytes} bytes, but this one claims {length}.");
    }

    /// <summary>Turns whole frames into a block. Raw values count from the channel's logical ground, so they are signed.</summary>
    public SampleBlock Decode(ReadOnlySpan<byte> frames, long position, SampleBlock block)
    {
        block.Reset(position, frames.Length / FrameBytes);
        for (var channel = 0; channel < grounds.Length; channel++)
        {
            var row = block.Row(channel);
            for (var i = 0; i < row.Length; i++)
            {
                var word = frames[((i * FrameBytes) + (channel * sampleBytes))..];
                var raw = (long)(sampleBytes switch { 1 => word[0], 2 => ReadUInt16LittleEndian(word), _ => ReadUInt32LittleEndian(word) }) - grounds[channel];
                row[i] = raw == (int)raw ? (int)raw : throw new InvalidDataException($"Sample {position + i} of channel {channel + 1} is more than 31 bits from its ground.");
            }
        }

        return block;
    }

    private static ReadOnlySpan<byte> Zone(ReadOnlySpan<byte> bytes, string name)
    {
        for (var at = ZoneTableAt; at < FixedBytes; at += 16)
        {
            if (TextFile.DecodeField(bytes.Slice(at, 8)) == name)
            {
                var (start, length) = (ReadUInt32LittleEndian(bytes[(at + 8)..]), ReadUInt32LittleEndian(bytes[(at + 12)..]));
                return (long)start + length <= bytes.Length
                    ? bytes.Slice((int)start, (int)length)
                    : throw new InvalidDataException($"The {name} zone lies outside the TRC header.");
            }
        }

        return [];
    }

    private static StreamLayout ReadLayout(ReadOnlySpan<byte> bytes, int[] grounds)
    {
        var order = Zone(bytes, "ORDER");
        var electrodes = Zone(bytes, "LABCOD");
        if (grounds.Length == 0 || order.Length < 2 * grounds.Length)
        {
            throw new InvalidDataException($"The TRC header announces {grounds.Length} channels, and its ORDER zone has room for {order.Length / 2}.");
        }

        var channels = new Channel[grounds.Length];
        var rateMultipliers = new HashSet<double>();
        for (var index = 0; index < channels.Length; index++)
        {
            var at = ReadUInt16LittleEndian(order[(2 * index)..]) * ElectrodeBytes;
            var electrode = at + ElectrodeBytes <= electrodes.Length
                ? electrodes.Slice(at, ElectrodeBytes)
                : throw new InvalidDataException($"Channel {index + 1} has no entry in the TRC header's LABCOD zone.");
            (channels[index], grounds[index]) = ReadChannel(electrode, index);
            rateMultipliers.Add(ReadUInt16LittleEndian(electrode[44..]));
        }

        return rateMultipliers.Count == 1
            ? new(ReadUInt16LittleEndian(bytes[BaseRateAt..]) * rateMultipliers.Single(), SampleType.Integer, channels)
            : throw new InvalidDataException("TRC files whose channels have different sampling rates are not supported.");
    }

    private static (Channel Channel, int Ground) ReadChannel(ReadOnlySpan<byte> electrode, int index)
    {
        long min = ReadInt32LittleEndian(electrode[14..]), max = ReadInt32LittleEndian(electrode[18..]);
        var ground = ReadInt32LittleEndian(electrode[22..]);
        var span = (double)ReadInt32LittleEndian(electrode[30..]) - ReadInt32LittleEndian(electrode[26..]);
        if (max < min)
        {
            throw new InvalidDataException($"The logical range of channel {index + 1}, {min} to {max}, is empty.");
        }

        var unit = ReadInt16LittleEndian(electrode[34..]) switch { -1 => "nV", 0 => Units.Microvolt, 1 => "mV", 2 => "V", 100 => "%", 101 => "bpm", _ => "" };
        var channel = new Channel(TextFile.DecodeField(electrode[2..8]), unit, span / (max - min + 1))
        {
            Order = index,
            Range = new(int.CreateSaturating(min - ground), int.CreateSaturating(max - ground)),
            Reference = TextFile.DecodeField(electrode[8..14]) is { Length: > 0 } reference ? reference : null,
        };
        return (channel, ground);
    }

    private static DateTime? ReadStart(ReadOnlySpan<byte> field)
    {
        var (day, month, year) = (field[0], field[1], 1900 + field[2]);
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) && field is [_, _, _, < 24, < 60, < 60, ..]
            ? new DateTime(year, month, day, field[3], field[4], field[5])
            : null;
    }

    private static List<MicromedSegment> ReadSegments(ReadOnlySpan<byte> zone)
    {
        List<MicromedSegment> segments = [default];
        for (var first = true; zone.Length >= 8; zone = zone[8..], first = false)
        {
            var segment = new MicromedSegment(Sample: ReadUInt32LittleEndian(zone[4..]), Position: ReadUInt32LittleEndian(zone));
            if (first && segment.Sample == 0)
            {
                segments[0] = segment;
            }
            else if (segment == default || segment.Sample == uint.MaxValue)
            {
                break;
            }
            else if (segment.Sample >= segments[^1].Sample && segment.Position - segments[^1].Position >= segment.Sample - segments[^1].Sample)
            {
                segments.Add(segment);
            }
            else
            {
                throw new InvalidDataException($"Segment {segments.Count + 1} in the TRC header's TRONCA zone overlaps the one before it.");
            }
        }

        return segments;
    }

    private static MicromedEvent[] ReadEvents(ReadOnlySpan<byte> bytes)
    {
        var events = new List<MicromedEvent>();
        for (var zone = Zone(bytes, "NOTE"); zone.Length >= MicromedEvent.NoteBytes && ReadUInt32LittleEndian(zone) != 0; zone = zone[MicromedEvent.NoteBytes..])
        {
            events.Add(MicromedEvent.Note(zone));
        }

        for (var zone = Zone(bytes, "TRIGGER"); zone.Length >= MicromedEvent.TriggerBytes && ReadUInt32LittleEndian(zone) != uint.MaxValue; zone = zone[MicromedEvent.TriggerBytes..])
        {
            // Some writers pad the zone with zeros instead.
            if (zone[..MicromedEvent.TriggerBytes].ContainsAnyExcept((byte)0))
            {
                events.Add(MicromedEvent.Trigger(zone));
            }
        }

        return [.. events.OrderBy(entry => entry.Sample)];
    }
}
