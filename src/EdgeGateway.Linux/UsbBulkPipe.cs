using System.Diagnostics;
using System.Runtime.InteropServices;
using static EdgeGateway.Linux.LibUsb;

namespace EdgeGateway.Linux;

/// <summary>Configuration 1, interface 0 of a device. A ring of reads stays with the kernel, which fills them while this thread is busy.</summary>
internal sealed unsafe class UsbBulkPipe : IBulkPipe
{
    private const int TransferBytes = 32 << 10;
    private const uint WriteMilliseconds = 1000;
    private const nint Idle = 0, Pending = 1;

    private static readonly TimeSpan CancelDeadline = TimeSpan.FromSeconds(2);

    private readonly Transfer*[] ring = new Transfer*[IBulkPipe.QueueBytes / TransferBytes];
    private readonly string name;
    private readonly byte outEndpoint;
    private nint context;
    private nint handle;
    private int oldest;
    private Transfer* lent;

    public UsbBulkPipe(UsbDevice device, byte outEndpoint, byte inEndpoint)
    {
        (name, this.outEndpoint) = ($"the device on USB port {device.Port}", outEndpoint);
        if (!IsInstalled)
        {
            throw new IOException("libusb is not installed. Run: sudo apt-get install libusb-1.0-0");
        }

        try
        {
            // A context of its own lists the devices anew, also where no udev announces them.
            Check(Init(out var created), "start libusb");
            context = created;
            handle = OpenHandle(device);
            Check(SetConfiguration(handle, 1), $"configure {name}");
            Check(Claim(handle, 0), $"claim {name}");
            Check(ClearHalt(handle, outEndpoint), $"reset {name}");
            Check(ClearHalt(handle, inEndpoint), $"reset {name}");
            for (var i = 0; i < ring.Length; i++)
            {
                ring[i] = AllocateTransfer(0);
                *ring[i] = new() { Handle = handle, Endpoint = inEndpoint, Type = Bulk, Length = TransferBytes, Callback = &Finished, Buffer = (byte*)NativeMemory.Alloc(TransferBytes) };
                Queue(ring[i]);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Write(ReadOnlySpan<byte> bytes) => Check(Send(handle, outEndpoint, bytes, bytes.Length, out _, WriteMilliseconds), $"write to {name}");

    public ReadOnlySpan<byte> Read(TimeSpan timeout)
    {
        if (lent is not null)
        {
            Queue(lent);
            lent = null;
        }

        // If the read before the one just queued is full already, the kernel may have been without any.
        CollectFinished();
        if (ring[(oldest + ring.Length - 2) % ring.Length] is var before && before->UserData == Idle && before->Status == TransferStatus.Completed)
        {
            throw new IOException($"This computer stalled for longer than the reads from {name} could wait.");
        }

        var transfer = ring[oldest];
        if (!Await(transfer, timeout))
        {
            // What came before a silence must not wait in a half-full read, and pass for what came after it.
            _ = Cancel(transfer);
            if (!Await(transfer, CancelDeadline))
            {
                throw new IOException($"A read from {name} hangs.");
            }
        }

        if (transfer->Status is not (TransferStatus.Completed or TransferStatus.Cancelled))
        {
            throw new IOException($"Cannot read from {name}: it was unplugged, or its cable is bad.");
        }

        lent = transfer;
        oldest = (oldest + 1) % ring.Length;
        return new(transfer->Buffer, transfer->ActualLength);
    }

    public void Dispose()
    {
        foreach (var transfer in ring)
        {
            if (transfer is not null && transfer->UserData == Pending)
            {
                _ = Cancel(transfer);
            }
        }

        var since = Stopwatch.GetTimestamp();
        foreach (var transfer in ring)
        {
            // One that libusb still holds is better leaked than freed.
            if (transfer is not null && Await(transfer, CancelDeadline - Stopwatch.GetElapsedTime(since)))
            {
                NativeMemory.Free(transfer->Buffer);
                Free(transfer);
            }
        }

        Array.Clear(ring);
        if (handle != 0)
        {
            Close(handle);
        }

        if (context != 0)
        {
            Exit(context);
        }

        (handle, context) = (0, 0);
    }

    [UnmanagedCallersOnly]
    private static void Finished(Transfer* transfer) => transfer->UserData = Idle;

    private nint OpenHandle(UsbDevice device)
    {
        var count = Check((int)ListDevices(context, out var devices), "list the USB devices");
        try
        {
            var (result, opened) = (NoDevice, nint.Zero);
            foreach (var candidate in new ReadOnlySpan<nint>(devices, count))
            {
                result = BusOf(candidate) == device.Bus && AddressOf(candidate) == device.Address ? Open(candidate, out opened) : result;
            }

            Check(result, $"open {name}");
            return opened;
        }
        finally
        {
            FreeDevices(devices, release: 1);
        }
    }

    private void Queue(Transfer* transfer)
    {
        if (Submit(transfer) is < 0 and var error)
        {
            Check(error, $"read from {name}");
        }

        transfer->UserData = Pending;
    }

    /// <summary>libusb takes only a few finished reads from the kernel at a time.</summary>
    private void CollectFinished()
    {
        for (var i = 0; i < ring.Length && Await(ring[(oldest + i) % ring.Length], TimeSpan.Zero);)
        {
            i++;
        }
    }

    private bool Await(Transfer* transfer, TimeSpan timeout)
    {
        var since = Stopwatch.GetTimestamp();
        for (var isLast = false; transfer->UserData == Pending && !isLast;)
        {
            var left = Math.Max(0, (long)(timeout - Stopwatch.GetElapsedTime(since)).TotalMicroseconds);
            isLast = HandleEvents(context, [left / 1_000_000, left % 1_000_000]) is < 0 and not Interrupted || left == 0;
        }

        return transfer->UserData == Idle;
    }
}
