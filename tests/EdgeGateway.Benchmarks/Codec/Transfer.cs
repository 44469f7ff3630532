using System.Buffers;
using System.Runtime.InteropServices;
using EdgeGateway.Signals;

namespace EdgeGateway.Benchmarks.Codec;

/// <summary>What a C library's callbacks read from and write to, reached through their user pointer.</summary>
internal sealed unsafe class Transfer : IDisposable
{
    private GCHandle handle;

    public Transfer() => handle = GCHandle.Alloc(this);

    public nint Pointer => GCHandle.ToIntPtr(handle);

    public ArrayBufferWriter<byte>? Output { get; init; }

    public byte[] Input { get; init; } = [];

    public SampleBlock? Block { get; init; }

    public int Position { get; set; }

    /// <summary>Bytes of frames written, or samples decoded.</summary>
    public int Done { get; set; }

    public static Transfer From(nint pointer) => (Transfer)GCHandle.FromIntPtr(pointer).Target!;

    public static void Require(bool succeeded, string call)
    {
        if (!succeeded)
        {
            throw new InvalidOperationException($"{call} failed.");
        }
    }

    public int Read(byte* buffer, int wanted)
    {
        var count = Math.Min(wanted, Input.Length - Position);
        Input.AsSpan(Position, count).CopyTo(new(buffer, count));
        Position += count;
        return count;
    }

    public void Dispose() => handle.Free();
}
