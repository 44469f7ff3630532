namespace EdgeGateway.Linux;

/// <summary>A raw 8N1 port through termios, as <c>SerialPort</c> burns processor time and misses an unplugging.</summary>
internal sealed class SerialLine : IDisposable
{
    private static readonly TimeSpan WriteDeadline = TimeSpan.FromSeconds(2);

    private readonly Descriptor port;

    private SerialLine(Descriptor port) => this.port = port;

    public string Path => port.Name;

    public static SerialLine Open(string path, int baud)
    {
        var port = Descriptor.Open(path);
        try
        {
            // Two readers would each get half of the bytes.
            if (Libc.Flock(port.Handle, Libc.ExclusiveWithoutWaiting) != 0)
            {
                throw new IOException($"Another program is using {path}.");
            }

            MakeRaw(port, baud);
            return new(port);
        }
        catch
        {
            port.Dispose();
            throw;
        }
    }

    public static void MakeRaw(Descriptor port, int baud)
    {
        const int InputFlags = 0, ControlFlags = 2;
        const uint SoftwareFlow = 0x1000, TwoStopBits = 0x40, Receive = 0x80, IgnoreModemLines = 0x800, HardwareFlow = 0x8000_0000;
        Span<uint> termios = stackalloc uint[16];
        if (Libc.GetTerminal(port.Handle, termios) != 0)
        {
            throw new IOException($"{port.Name} is not a serial port.");
        }

        Libc.MakeRaw(termios);
        termios[InputFlags] &= ~SoftwareFlow;
        termios[ControlFlags] = (termios[ControlFlags] | Receive | IgnoreModemLines) & ~(TwoStopBits | HardwareFlow);
        if (Libc.SetSpeed(termios, (uint)baud) != 0 || Libc.SetTerminal(port.Handle, when: 0, termios) != 0)
        {
            throw Libc.Failure($"set {port.Name} to {baud} baud");
        }
    }

    /// <inheritdoc cref="Descriptor.Read"/>
    public int Read(Span<byte> buffer, TimeSpan timeout) => port.Read(buffer, timeout);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (port.Write(bytes, WriteDeadline) < bytes.Length)
        {
            throw new IOException($"{Path} has taken no bytes for {WriteDeadline.TotalSeconds} s.");
        }
    }

    public void Dispose() => port.Dispose();
}
