namespace EdgeGateway.Linux;

/// <summary>A stream that was seen on the network. It is valid until its resolver is asked again.</summary>
/// <param name="Xml">Its short description, without channels.</param>
internal readonly record struct LslSighting(nint Info, string Xml);

/// <summary>Keeps looking for streams, on a thread of the library.</summary>
internal sealed unsafe class LslResolver : IDisposable
{
    private const int MostStreams = 1024;
    private const double ForgetSeconds = 5;

    private readonly nint[] infos = new nint[MostStreams];
    private nint handle = Liblsl.Created(((delegate* unmanaged<double, nint>)Liblsl.Function("lsl_create_continuous_resolver"))(ForgetSeconds), "a resolver");
    private int count;

    public LslSighting[] Streams()
    {
        ObjectDisposedException.ThrowIf(handle == 0, this);
        Forget();
        fixed (nint* buffer = infos)
        {
            count = Math.Max(0, ((delegate* unmanaged<nint, nint*, uint, int>)Liblsl.Function("lsl_resolver_results"))(handle, buffer, MostStreams));
        }

        return [.. infos.Take(count).Select(info => new LslSighting(info, Liblsl.XmlOf(info)))];
    }

    public void Dispose()
    {
        Forget();
        if (Interlocked.Exchange(ref handle, 0) is not 0 and var open)
        {
            Liblsl.Destroy("lsl_destroy_continuous_resolver", open);
        }
    }

    private void Forget()
    {
        while (count > 0)
        {
            Liblsl.Destroy("lsl_destroy_streaminfo", infos[--count]);
        }
    }
}
