using System.Runtime.InteropServices;

namespace EdgeGateway.Linux;

/// <summary>The C library, for 64-bit Linux.</summary>
internal static partial class Libc
{
    public const int Interrupted = 4;
    public const int WouldBlock = 11;
    public const int NoSpace = 28;
    public const int QuotaExceeded = 122;

    public const int ReadOnly = 0;
    public const int ReadWrite = 2;
    public const int Create = 0x40;
    public const int CloseOnExec = 0x80000;

    private const string Library = "libc";

    /// <summary>The last call's failure, with errno as the HResult, as .NET's own I/O errors have it.</summary>
    public static IOException Failure(string action)
    {
        var errno = Marshal.GetLastPInvokeError();
        return new IOException($"Cannot {action}: {Marshal.GetPInvokeErrorMessage(errno)}.", errno);
    }

    [LibraryImport(Library, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags, int mode);

    [LibraryImport(Library, EntryPoint = "fsync", SetLastError = true)]
    public static partial int Fsync(SafeHandle file);

    [LibraryImport(Library, EntryPoint = "fdatasync", SetLastError = true)]
    public static partial int Fdatasync(SafeHandle file);

    [LibraryImport(Library, EntryPoint = "posix_fadvise")]
    public static partial int Fadvise(SafeHandle file, long offset, long length, int advice);

    [LibraryImport(Library, EntryPoint = "prctl", SetLastError = true)]
    public static partial int Prctl(int option, long first, long second, long third, long fourth);

    [LibraryImport(Library, EntryPoint = "setrlimit", SetLastError = true)]
    public static partial int SetLimit(int resource, ReadOnlySpan<long> softAndHard);

    [LibraryImport(Library, EntryPoint = "flock", SetLastError = true)]
    public static partial int Flock(SafeHandle file, int operation);

    [LibraryImport(Library, EntryPoint = "statvfs", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Statvfs(string path, Span<long> fields);

    [LibraryImport(Library, EntryPoint = "clock_gettime", SetLastError = true)]
    public static partial int ClockGetTime(int clock, Span<long> time);

    [LibraryImport(Library, EntryPoint = "adjtimex", SetLastError = true)]
    public static partial int Adjtimex(Span<long> fields);
}
