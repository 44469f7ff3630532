using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EdgeGateway.Linux;

/// <summary>Syncs through libc, because <c>FileStream.Flush(true)</c> reports success when fsync fails.</summary>
internal static class FileSystem
{
    private const int OwnerOnly = 0b110_000_000;

    public static bool IsDiskFull(this IOException failure) => failure.HResult is Libc.NoSpace or Libc.QuotaExceeded;

    public static void Sync(SafeFileHandle file, string path)
    {
        while (Libc.Fdatasync(file) != 0)
        {
            if (Marshal.GetLastPInvokeError() != Libc.Interrupted)
            {
                throw Libc.Failure($"sync {path}");
            }
        }
    }

    /// <summary>Makes the folder's created, renamed and deleted names durable.</summary>
    public static void SyncFolder(string path)
    {
        using var folder = Open(path, Libc.ReadOnly);
        if (Libc.Fsync(folder) != 0)
        {
            throw Libc.Failure($"sync {path}");
        }
    }

    /// <summary>Syncs a file and has the kernel forget its pages, so that the next read comes from the device.</summary>
    public static void DropFromCache(string path)
    {
        const int DontNeed = 4;
        using var file = Open(path, Libc.ReadOnly);
        Sync(file, path);
        _ = Libc.Fadvise(file, 0, 0, DontNeed);
    }

    /// <summary>Locks a file or folder until the handle closes or the process dies. Null if another process holds it.</summary>
    public static SafeFileHandle? TryLock(string path)
    {
        var handle = Open(path, Libc.ReadOnly);
        if (Libc.Flock(handle, Libc.ExclusiveWithoutWaiting) == 0)
        {
            return handle;
        }

        var failure = Libc.Failure($"lock {path}");
        handle.Dispose();
        return failure.HResult == Libc.WouldBlock ? null : throw failure;
    }

    /// <summary>The room left for a user other than root.</summary>
    public static long FreeBytes(string path)
    {
        const int FragmentSize = 1, AvailableFragments = 4;
        Span<long> fields = stackalloc long[16];
        return Libc.Statvfs(path, fields) == 0 ? fields[FragmentSize] * fields[AvailableFragments] : throw Libc.Failure($"measure the disk of {path}");
    }

    private static SafeFileHandle Open(string path, int flags)
    {
        var descriptor = Libc.Open(path, flags | Libc.CloseOnExec, OwnerOnly);
        return descriptor >= 0 ? new SafeFileHandle(descriptor, ownsHandle: true) : throw Libc.Failure($"open {path}");
    }
}
