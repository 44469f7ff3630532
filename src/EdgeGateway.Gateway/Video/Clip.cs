using System.Buffers;
using System.Buffers.Binary;
using EdgeGateway.Signals;

namespace EdgeGateway.Gateway.Video;

/// <summary>The frames since the last key frame, as an MP4 file that is whole after every frame and begins at time 0.</summary>
internal sealed class Clip
{
    private readonly ArrayBufferWriter<byte> bytes = new();
    private bool isOpen;

    /// <summary>The time that ffmpeg gave the first frame.</summary>
    public long StartTicks { get; private set; }

    public ReadOnlyMemory<byte> Bytes => bytes.WrittenMemory;

    /// <summary>It has frames that were not there when this was last set to false.</summary>
    public bool HasNews { get; set; }

    /// <summary>A key frame begins it anew. It ends before it would outgrow one journal entry.</summary>
    public void Add(Frame frame, ReadOnlySpan<byte> preamble)
    {
        if (frame.IsKey)
        {
            bytes.ResetWrittenCount();
            bytes.Write(preamble);
            (StartTicks, isOpen, HasNews) = (frame.Ticks, true, false);
        }

        if (isOpen &= bytes.WrittenCount + frame.Bytes.Length <= AttachmentPart.MaxBytes)
        {
            var room = bytes.GetSpan(frame.Bytes.Length);
            frame.Bytes.CopyTo(room);
            BinaryPrimitives.WriteInt64BigEndian(room[frame.TimeOffset..], frame.Ticks - StartTicks);
            bytes.Advance(frame.Bytes.Length);
            HasNews = true;
        }
    }

    /// <summary>Takes no more until the next key frame, as later frames cannot be decoded without one that is left out.</summary>
    public void Close() => isOpen = false;
}
