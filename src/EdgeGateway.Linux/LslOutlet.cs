namespace EdgeGateway.Linux;

/// <summary>The sending end of a stream. The network can find it until it is disposed of.</summary>
internal sealed unsafe class LslOutlet : IDisposable
{
    private const int BufferSeconds = 60;

    private readonly delegate* unmanaged<nint, byte*, double, int, int> push = (delegate* unmanaged<nint, byte*, double, int, int>)Liblsl.Function("lsl_push_sample_vtp");
    private readonly int channelCount;
    private readonly int frameBytes;
    private nint handle;

    /// <param name="rateHz">0 for events.</param>
    /// <param name="sourceId">By which receivers know the stream again after a restart.</param>
    /// <param name="channels">The elements that describe each channel, such as label and unit.</param>
    public LslOutlet(string name, string type, string sourceId, double rateHz, LslFormat format, IReadOnlyList<IReadOnlyList<(string Key, string Value)>> channels)
    {
        nint info;
        fixed (byte* nameText = Liblsl.Utf8(name), typeText = Liblsl.Utf8(type), idText = Liblsl.Utf8(sourceId))
        {
            var create = (delegate* unmanaged<byte*, byte*, int, double, LslFormat, byte*, nint>)Liblsl.Function("lsl_create_streaminfo");
            info = Liblsl.Created(create(nameText, typeText, channels.Count, rateHz, format, idText), $"a stream named '{name}'");
        }

        try
        {
            Describe(info, channels);
            (channelCount, frameBytes) = (channels.Count, format == LslFormat.String ? -1 : ((delegate* unmanaged<nint, int>)Liblsl.Function("lsl_get_sample_bytes"))(info));
            handle = Liblsl.Created(((delegate* unmanaged<nint, int, int, nint>)Liblsl.Function("lsl_create_outlet"))(info, 0, BufferSeconds), "an outlet");
        }
        finally
        {
            Liblsl.Destroy("lsl_destroy_streaminfo", info);
        }
    }

    public bool HasConsumers => ((delegate* unmanaged<nint, int>)Liblsl.Function("lsl_have_consumers"))(Handle) == 1;

    private nint Handle => handle != 0 ? handle : throw new ObjectDisposedException(nameof(LslOutlet));

    /// <param name="frame">One sample of every channel, in the stream's format.</param>
    /// <param name="timestamp">By <see cref="Liblsl.Clock"/>.</param>
    /// <param name="isLast">Sends it now, with those before it.</param>
    public void Push(ReadOnlySpan<byte> frame, double timestamp, bool isLast)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(frame.Length, frameBytes);
        fixed (byte* bytes = frame)
        {
            Liblsl.Check(push(Handle, bytes, timestamp, isLast ? 1 : 0));
        }
    }

    /// <summary>For a stream of one channel.</summary>
    public void Push(string text, double timestamp)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(channelCount, 1);
        fixed (byte* bytes = Liblsl.Utf8(text))
        {
            var texts = bytes;
            Liblsl.Check(((delegate* unmanaged<nint, byte**, double, int>)Liblsl.Function("lsl_push_sample_strt"))(Handle, &texts, timestamp));
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref handle, 0) is not 0 and var open)
        {
            Liblsl.Destroy("lsl_destroy_outlet", open);
        }
    }

    private static void Describe(nint info, IReadOnlyList<IReadOnlyList<(string Key, string Value)>> channels)
    {
        var list = Append(((delegate* unmanaged<nint, nint>)Liblsl.Function("lsl_get_desc"))(info), "channels");
        foreach (var channel in channels)
        {
            var element = Append(list, "channel");
            foreach (var (key, value) in channel)
            {
                fixed (byte* keyText = Liblsl.Utf8(key), valueText = Liblsl.Utf8(value))
                {
                    ((delegate* unmanaged<nint, byte*, byte*, nint>)Liblsl.Function("lsl_append_child_value"))(element, keyText, valueText);
                }
            }
        }
    }

    private static nint Append(nint parent, string name)
    {
        fixed (byte* text = Liblsl.Utf8(name))
        {
            return ((delegate* unmanaged<nint, byte*, nint>)Liblsl.Function("lsl_append_child"))(parent, text);
        }
    }
}
