using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EdgeGateway.Linux;

/// <summary>An open device file that never blocks for longer than it is told to. One thread may read while another writes.</summary>
internal sealed class Descriptor(int number, string name) : IDisposable
{
    private const short Readable = 1, Writable = 4;

    public SafeFileHandle Handle { get; } = new(number, ownsHandle: true);

    public string Name => name;

    public static Descriptor Open(string path)
    {
        const int NoControllingTerminal = 0x100, NonBlocking = 0x800;
        var number = Libc.Open(path, Libc.ReadWrite | NoControllingTerminal | NonBlocking | Libc.CloseOnExec, 0);
        return number >= 0 ? new(number, path) : throw Libc.Failure($"open {path}");
    }

    /// <returns>The bytes read; 0 if none came in time.</returns>
    /// <exception cref="IOException">The device is gone.</exception>
    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        if (!Wait(Readable, timeout))
        {
            return 0;
        }

        var count = (int)Libc.Read(Handle, buffer, buffer.Length);
        return count > 0 ? count : count == 0 ? throw new IOException($"{name} has hung up.") : NothingYet("read");
    }

    /// <returns>How many bytes there was room for in time.</returns>
    public int Write(ReadOnlySpan<byte> bytes, TimeSpan timeout)
    {
        var done = 0;
        while (done < bytes.Length && Wait(Writable, timeout))
        {
            var count = (int)Libc.Write(Handle, bytes[done..], bytes.Length - done);
            if (count <= 0 && NothingYet("write to") == 0 && timeout == TimeSpan.Zero)
            {
                break;
            }

            done += Math.Max(0, count);
        }

        return done;
    }

    /// <param name="action">For the message, such as "configure".</param>
    public void Control(uint request, Span<byte> argument, string action)
    {
        if (Libc.Ioctl(Handle, request, argument) < 0)
        {
            throw Libc.Failure($"{action} {name}");
        }
    }

    public void Dispose() => Handle.Dispose();

    private int NothingYet(string action) => Marshal.GetLastPInvokeError() is Libc.WouldBlock or Libc.Interrupted ? 0 : throw Libc.Failure($"{action} {name}");

    /// <summary>True after a hang-up too, which the read or write then reports.</summary>
    private bool Wait(short events, TimeSpan timeout)
    {
        ObjectDisposedException.ThrowIf(Handle.IsClosed, this);
        var request = new Libc.PollRequest { Descriptor = number, Events = events };
        var ready = Libc.Poll(ref request, 1, (int)Math.Ceiling(Math.Max(0, timeout.TotalMilliseconds)));
        return (ready >= 0 ? ready : NothingYet("wait for")) > 0;
    }
}
