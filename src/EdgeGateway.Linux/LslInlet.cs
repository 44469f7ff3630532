namespace EdgeGateway.Linux;

/// <summary>The receiving end of a stream. A lost stream is an <see cref="IOException"/>: the library's own recovery would not notice other channels.</summary>
internal sealed unsafe class LslInlet(LslSighting stream) : IDisposable
{
    private const int BufferSeconds = 60;
    private const double AnswerSeconds = 3;

    private readonly delegate* unmanaged<nint, byte*, int, double, int*, double> pull = (delegate* unmanaged<nint, byte*, int, double, int*, double>)Liblsl.Function("lsl_pull_sample_v");
    private nint handle = Liblsl.Created(((delegate* unmanaged<nint, int, int, int, nint>)Liblsl.Function("lsl_create_inlet"))(stream.Info, BufferSeconds, 0, 0), "an inlet");

    private nint Handle => handle != 0 ? handle : throw new ObjectDisposedException(nameof(LslInlet));

    /// <summary>The whole description, with the channels.</summary>
    public string FetchXml()
    {
        var error = 0;
        var info = ((delegate* unmanaged<nint, double, int*, nint>)Liblsl.Function("lsl_get_fullinfo"))(Handle, AnswerSeconds, &error);
        Liblsl.Check(error);
        var xml = Liblsl.XmlOf(info);
        Liblsl.Destroy("lsl_destroy_streaminfo", info);
        return xml;
    }

    /// <summary>All that is sent from now on will be received.</summary>
    public void Subscribe()
    {
        var error = 0;
        ((delegate* unmanaged<nint, double, int*, void>)Liblsl.Function("lsl_open_stream"))(Handle, AnswerSeconds, &error);
        Liblsl.Check(error);
    }

    /// <summary>What to add to the stream's timestamps to get this machine's. Only the first call waits.</summary>
    public (double Seconds, double Uncertainty) ClockOffset()
    {
        var (error, remote, uncertainty) = (0, 0.0, 0.0);
        var seconds = ((delegate* unmanaged<nint, double*, double*, double, int*, double>)Liblsl.Function("lsl_time_correction_ex"))(Handle, &remote, &uncertainty, AnswerSeconds, &error);
        Liblsl.Check(error);
        return (seconds, uncertainty);
    }

    /// <summary>One sample of every channel, in the stream's own format.</summary>
    /// <returns>Its timestamp, or null if none came in time.</returns>
    public double? Pull(Span<byte> frame, double waitSeconds)
    {
        var error = 0;
        fixed (byte* bytes = frame)
        {
            var timestamp = pull(Handle, bytes, frame.Length, waitSeconds, &error);
            return Pulled(timestamp, error);
        }
    }

    /// <summary>One sample of any format as text, without waiting.</summary>
    public (double Timestamp, string[] Values)? PullText(int channels)
    {
        var (error, texts) = (0, new nint[channels]);
        fixed (nint* buffer = texts)
        {
            var timestamp = ((delegate* unmanaged<nint, nint*, int, double, int*, double>)Liblsl.Function("lsl_pull_sample_str"))(Handle, buffer, channels, 0, &error);

            // The library allocates strings also where it has no sample.
            string[] values = [.. texts.Select(Liblsl.TakeString)];
            return Pulled(timestamp, error) is null ? null : (timestamp, values);
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref handle, 0) is not 0 and var open)
        {
            Liblsl.Destroy("lsl_destroy_inlet", open);
        }
    }

    private static double? Pulled(double timestamp, int error)
    {
        Liblsl.Check(error == Liblsl.TimedOut ? 0 : error);
        return timestamp == 0 ? null : timestamp;
    }
}
