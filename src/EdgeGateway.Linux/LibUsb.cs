using System.Runtime.InteropServices;

namespace EdgeGateway.Linux;

/// <summary>libusb 1.0 (libusb.h).</summary>
internal static unsafe partial class LibUsb
{
    public const int AccessDenied = -3, NoDevice = -4, Busy = -6, Interrupted = -10;
    public const byte Bulk = 2;

    private const string Library = "libusb-1.0.so.0";

    public enum TransferStatus
    {
        Completed,
        Error,
        TimedOut,
        Cancelled,
        Stall,
        NoDevice,
        Overflow,
    }

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    public static int Check(int result, string action) => result >= 0 ? result : throw new IOException($"Cannot {action}: " + result switch
    {
        AccessDenied => "permission denied. Give this user the device with a udev rule.",
        Busy => "another program is using it.",
        NoDevice => "it was unplugged.",
        _ => $"{Marshal.PtrToStringUTF8(Describe(result))}.",
    });

    [LibraryImport(Library, EntryPoint = "libusb_init")]
    public static partial int Init(out nint context);

    [LibraryImport(Library, EntryPoint = "libusb_exit")]
    public static partial void Exit(nint context);

    [LibraryImport(Library, EntryPoint = "libusb_get_device_list")]
    public static partial nint ListDevices(nint context, out nint* devices);

    [LibraryImport(Library, EntryPoint = "libusb_free_device_list")]
    public static partial void FreeDevices(nint* devices, int release);

    [LibraryImport(Library, EntryPoint = "libusb_get_bus_number")]
    public static partial byte BusOf(nint device);

    [LibraryImport(Library, EntryPoint = "libusb_get_device_address")]
    public static partial byte AddressOf(nint device);

    [LibraryImport(Library, EntryPoint = "libusb_open")]
    public static partial int Open(nint device, out nint handle);

    [LibraryImport(Library, EntryPoint = "libusb_close")]
    public static partial void Close(nint handle);

    [LibraryImport(Library, EntryPoint = "libusb_set_configuration")]
    public static partial int SetConfiguration(nint handle, int configuration);

    [LibraryImport(Library, EntryPoint = "libusb_claim_interface")]
    public static partial int Claim(nint handle, int number);

    [LibraryImport(Library, EntryPoint = "libusb_clear_halt")]
    public static partial int ClearHalt(nint handle, byte endpoint);

    [LibraryImport(Library, EntryPoint = "libusb_bulk_transfer")]
    public static partial int Send(nint handle, byte endpoint, ReadOnlySpan<byte> bytes, int length, out int sent, uint milliseconds);

    [LibraryImport(Library, EntryPoint = "libusb_alloc_transfer")]
    public static partial Transfer* AllocateTransfer(int isochronousPackets);

    [LibraryImport(Library, EntryPoint = "libusb_free_transfer")]
    public static partial void Free(Transfer* transfer);

    [LibraryImport(Library, EntryPoint = "libusb_submit_transfer")]
    public static partial int Submit(Transfer* transfer);

    [LibraryImport(Library, EntryPoint = "libusb_cancel_transfer")]
    public static partial int Cancel(Transfer* transfer);

    [LibraryImport(Library, EntryPoint = "libusb_handle_events_timeout")]
    public static partial int HandleEvents(nint context, ReadOnlySpan<long> secondsAndMicroseconds);

    [LibraryImport(Library, EntryPoint = "libusb_strerror")]
    private static partial nint Describe(int error);

    [StructLayout(LayoutKind.Sequential)]
    public struct Transfer
    {
        public nint Handle;
        public byte Flags;
        public byte Endpoint;
        public byte Type;
        public uint Milliseconds;
        public TransferStatus Status;
        public int Length;
        public int ActualLength;
        public delegate* unmanaged<Transfer*, void> Callback;
        public nint UserData;
        public byte* Buffer;
    }
}
