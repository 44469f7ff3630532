namespace EdgeGateway.Linux;

internal static class CoreDumps
{
    /// <summary>Keeps this process's memory from a core file, from a crash handler and from other processes of its user.</summary>
    public static void Forbid()
    {
        const int SetDumpable = 4, CoreSize = 4;
        if (Libc.SetLimit(CoreSize, [0, 0]) != 0 || Libc.Prctl(SetDumpable, 0, 0, 0, 0) != 0)
        {
            throw Libc.Failure("switch off core dumps");
        }
    }
}
