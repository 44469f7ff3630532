using System.Buffers;
using System.Runtime.InteropServices;
using EdgeGateway.Gateway.Bench;
using EdgeGateway.Signals;

namespace EdgeGateway.Benchmarks.Codec;

/// <summary><c>wavpack -hh -x6</c> through libwavpack, on single channels or on neighbours as stereo.</summary>
internal sealed unsafe partial class WavPack(bool pairs) : IContender
{
    private const string Library = "libwavpack.so.1";
    private const int HighVeryHighAndExtra = 0x800 | 0x1000 | 0x200_0000;

    public string Name => pairs ? "wv pairs" : "wv mono";

    public int RowsAtOnce => pairs ? 2 : 1;

    public int Encode(SampleBlock block, int bitsPerSample, ArrayBufferWriter<byte> output)
    {
        var rows = block.Layout.Rows();
        var frames = new int[block.Words.Length];
        for (var row = 0; row < rows; row++)
        {
            var samples = block.Row(row);
            for (var i = 0; i < samples.Length; i++)
            {
                frames[(i * rows) + row] = samples[i];
            }
        }

        using var transfer = new Transfer { Output = output };
        var config = new Config
        {
            BitsPerSample = bitsPerSample,
            BytesPerSample = bitsPerSample / 8,
            Flags = HighVeryHighAndExtra,
            ExtraMode = 6,
            Channels = rows,
            SampleRate = 44_100,
            ChannelMask = 5 - rows,
        };
        var context = WavpackOpenFileOutput(&WriteBytes, transfer.Pointer, 0);
        Transfer.Require(WavpackSetConfiguration64(context, &config, block.Count, 0) != 0 && WavpackPackInit(context) != 0, "Starting WavPack");
        Transfer.Require(WavpackPackSamples(context, frames, block.Count) != 0 && WavpackFlushSamples(context) != 0, "Encoding WavPack");
        WavpackCloseFile(context);
        return output.WrittenCount;
    }

    public void Decode(byte[] coded, SampleBlock block)
    {
        using var transfer = new Transfer { Input = coded };

        // WavpackStreamReader64: read, write, tell, two seeks, push back, length, can seek, truncate, close.
        delegate* unmanaged<nint, long> zero = &Zero;
        var reader = stackalloc void*[]
        {
            (delegate* unmanaged<nint, byte*, int, int>)&ReadBytes, null, zero, null, null, (delegate* unmanaged<nint, int, int>)&PushBack, zero, zero, null, null,
        };
        var context = WavpackOpenFileInputEx64(reader, transfer.Pointer, 0, stackalloc byte[256], 0, 0);
        var rows = block.Layout.Rows();
        var frames = rows == 1 ? block.Words : new int[block.Words.Length];
        Transfer.Require(context != 0 && WavpackUnpackSamples(context, frames, block.Count) == block.Count, "Decoding WavPack");
        WavpackCloseFile(context);
        for (var row = 0; rows > 1 && row < rows; row++)
        {
            var samples = block.Row(row);
            for (var i = 0; i < samples.Length; i++)
            {
                samples[i] = frames[(i * rows) + row];
            }
        }
    }

    [UnmanagedCallersOnly]
    private static int WriteBytes(nint user, byte* bytes, int count)
    {
        Transfer.From(user).Output!.Write(new ReadOnlySpan<byte>(bytes, count));
        return 1;
    }

    [UnmanagedCallersOnly]
    private static int ReadBytes(nint user, byte* bytes, int count) => Transfer.From(user).Read(bytes, count);

    [UnmanagedCallersOnly]
    private static int PushBack(nint user, int value)
    {
        Transfer.From(user).Position--;
        return value;
    }

    [UnmanagedCallersOnly]
    private static long Zero(nint user) => 0;

    [LibraryImport(Library)]
    private static partial nint WavpackOpenFileOutput(delegate* unmanaged<nint, byte*, int, int> write, nint user, nint correction);

    [LibraryImport(Library)]
    private static partial int WavpackSetConfiguration64(nint context, Config* config, long samples, nint channelIds);

    [LibraryImport(Library)]
    private static partial int WavpackPackInit(nint context);

    [LibraryImport(Library)]
    private static partial int WavpackPackSamples(nint context, ReadOnlySpan<int> frames, int count);

    [LibraryImport(Library)]
    private static partial int WavpackFlushSamples(nint context);

    [LibraryImport(Library)]
    private static partial nint WavpackOpenFileInputEx64(void** reader, nint user, nint correction, Span<byte> error, int flags, int normalise);

    [LibraryImport(Library)]
    private static partial int WavpackUnpackSamples(nint context, Span<int> frames, int count);

    [LibraryImport(Library)]
    private static partial nint WavpackCloseFile(nint context);

    /// <summary>The fields of WavpackConfig that are not zero.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 128)]
    private struct Config
    {
        [FieldOffset(8)]
        public int BitsPerSample;

        [FieldOffset(12)]
        public int BytesPerSample;

        [FieldOffset(20)]
        public int Flags;

        [FieldOffset(24)]
        public int ExtraMode;

        [FieldOffset(28)]
        public int Channels;

        [FieldOffset(44)]
        public int SampleRate;

        [FieldOffset(48)]
        public int ChannelMask;
    }
}
