namespace EdgeGateway.Linux;

/// <summary>A chip's pins. Lines are asked for in groups, and bit i of a value is the group's i-th line.</summary>
internal interface IGpio
{
    IGpioInput OpenInput(IReadOnlyList<int> lines, GpioEdges edges, GpioPull pull);

    /// <summary>The lines begin low.</summary>
    IGpioOutput OpenOutput(IReadOnlyList<int> lines);
}

internal interface IGpioInput : IDisposable
{
    ulong ReadLevels();

    /// <returns>The number of edges, oldest first; 0 if none came in time.</returns>
    int ReadEdges(Span<GpioEdge> edges, TimeSpan timeout);
}

internal interface IGpioOutput : IDisposable
{
    void Write(ulong levels);
}

/// <param name="Bit">The line's place in its group.</param>
/// <param name="At">The monotonic clock in the kernel's interrupt handler, in seconds.</param>
/// <param name="Number">Counts the group's edges from 1, also those that the kernel's queue had no room for.</param>
internal readonly record struct GpioEdge(int Bit, bool IsRising, double At, uint Number);

/// <summary>The values are the kernel's flags, as are those of <see cref="GpioPull"/>.</summary>
[Flags]
internal enum GpioEdges
{
    None = 0,
    Rising = 16,
    Falling = 32,
    Both = Rising | Falling,
}

internal enum GpioPull
{
    AsIs = 0,
    Up = 256,
    Down = 512,
}
