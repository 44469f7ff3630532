using System.Text;

namespace EdgeGateway.Linux;

/// <summary>The device's end of a serial port that does not exist. Disposing of it is an unplugging.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private readonly Descriptor master = Descriptor.Open("/dev/ptmx");

    /// <summary>Held open, so that the master sees no hang-up between two clients.</summary>
    private readonly Descriptor slave;

    public PseudoTerminal()
    {
        Span<byte> name = stackalloc byte[64];
        if (Libc.UnlockTerminal(master.Handle) != 0 || Libc.TerminalName(master.Handle, name, name.Length) != 0)
        {
            throw Libc.Failure("make a pseudo-terminal");
        }

        slave = Descriptor.Open(Encoding.ASCII.GetString(name[..name.IndexOf((byte)0)]));
        SerialLine.MakeRaw(slave, 115200);
    }

    public string Path => slave.Name;

    /// <inheritdoc cref="Descriptor.Read"/>
    public int Read(Span<byte> buffer, TimeSpan timeout) => master.Read(buffer, timeout);

    /// <summary>As on a wire, what the reader has no room for is lost.</summary>
    /// <returns>The bytes that were taken.</returns>
    public int Write(ReadOnlySpan<byte> bytes) => master.Write(bytes, TimeSpan.Zero);

    public void Dispose()
    {
        master.Dispose();
        slave.Dispose();
    }
}
