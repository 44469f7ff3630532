namespace EdgeGateway.Linux;

internal static class KernelClock
{
    private const int BootTime = 7;
    private const int Unsynchronised = 5;

    /// <summary>Changes with every boot, and with it the zero of <see cref="SecondsSinceBoot"/>.</summary>
    public static string BootId { get; } = File.ReadAllText("/proc/sys/kernel/random/boot_id").Trim();

    /// <summary>Never jumps, and counts through a suspend.</summary>
    public static double SecondsSinceBoot()
    {
        Span<long> time = stackalloc long[2];
        return Libc.ClockGetTime(BootTime, time) == 0 ? time[0] + (time[1] * 1e-9) : throw Libc.Failure("read the boot clock");
    }

    /// <summary>The kernel's bound on the wall clock's error, or null while no time service disciplines it.</summary>
    public static double? NtpErrorSeconds()
    {
        const int MaxErrorMicroseconds = 3;
        Span<long> timex = stackalloc long[32];
        timex.Clear();
        return Libc.Adjtimex(timex) is >= 0 and not Unsynchronised ? timex[MaxErrorMicroseconds] * 1e-6 : null;
    }
}
