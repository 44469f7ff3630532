using System.Buffers.Binary;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Video;

/// <summary>One H.264 frame as a fragment of an MP4 file: its moof and mdat boxes.</summary>
/// <param name="TimeOffset">Where its 64-bit decode time lies in <paramref name="Bytes"/>.</param>
/// <param name="IsKey">Decoding can begin with it.</param>
internal sealed record Frame(byte[] Bytes, int TimeOffset, bool IsKey)
{
    public const int TicksPerSecond = 90_000;

    public long Ticks => BinaryPrimitives.ReadInt64BigEndian(Bytes.AsSpan(TimeOffset));
}

/// <summary>Cuts a fragmented MP4 stream (ISO/IEC 14496-12) with one frame in each fragment into its frames.</summary>
internal sealed class Mp4Reader(Stream stream)
{
    private const int BoxHeadBytes = 8;

    /// <summary>The ftyp and moov boxes, with which every segment begins. Known from the first frame on.</summary>
    public byte[] Preamble { get; private set; } = [];

    /// <summary>Null at the stream's end, also where that tears a frame.</summary>
    public Frame? Read()
    {
        byte[]? fragment = null;
        while (ReadBox() is { } box)
        {
            if (Is(box, "ftyp"u8) || Is(box, "moov"u8))
            {
                Preamble = Is(box, "ftyp"u8) ? box : [.. Preamble, .. box];
            }
            else if (Is(box, "moof"u8))
            {
                fragment = box;
            }
            else if (Is(box, "mdat"u8) && fragment is not null)
            {
                return new([.. fragment, .. box], TimeOffsetIn(fragment), HasKeyPicture(box.AsSpan(BoxHeadBytes)));
            }
        }

        return null;
    }

    private static bool Is(ReadOnlySpan<byte> box, ReadOnlySpan<byte> type) => box[4..BoxHeadBytes].SequenceEqual(type);

    private static InvalidDataException Malformed() => new("ffmpeg's output is not the MP4 that was asked for, or a frame exceeds 1 MiB.");

    private static int TimeOffsetIn(byte[] fragment)
    {
        const int VersionAndFlagsBytes = 4;
        var track = Child(fragment, 0..fragment.Length, "traf"u8);
        var (start, length) = Child(fragment, track, "tfdt"u8).GetOffsetAndLength(fragment.Length);
        return length == BoxHeadBytes + VersionAndFlagsBytes + sizeof(long) ? start + BoxHeadBytes + VersionAndFlagsBytes : throw Malformed();
    }

    private static Range Child(byte[] bytes, Range parent, ReadOnlySpan<byte> type)
    {
        for (var at = parent.Start.Value + BoxHeadBytes; at + BoxHeadBytes <= parent.End.Value;)
        {
            var size = BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at));
            if (size < BoxHeadBytes || size > parent.End.Value - at)
            {
                break;
            }

            if (Is(bytes.AsSpan(at), type))
            {
                return at..(at + size);
            }

            at += size;
        }

        throw Malformed();
    }

    /// <summary>The data is H.264 units, each after its length.</summary>
    private static bool HasKeyPicture(ReadOnlySpan<byte> units)
    {
        const int TypeMask = 0x1F, IdrSlice = 5;
        for (; units.Length > sizeof(uint); units = units[(int)Math.Min(units.Length, sizeof(uint) + (long)BinaryPrimitives.ReadUInt32BigEndian(units))..])
        {
            if ((units[sizeof(uint)] & TypeMask) == IdrSlice)
            {
                return true;
            }
        }

        return false;
    }

    private byte[]? ReadBox()
    {
        Span<byte> head = stackalloc byte[BoxHeadBytes];
        if (!Fill(head))
        {
            return null;
        }

        var box = BinaryPrimitives.ReadInt32BigEndian(head) is >= BoxHeadBytes and <= AttachmentPart.MaxBytes and var size ? new byte[size] : throw Malformed();
        head.CopyTo(box);
        return Fill(box.AsSpan(BoxHeadBytes)) ? box : null;
    }

    private bool Fill(Span<byte> bytes) => stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
}
