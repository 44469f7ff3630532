using System.Buffers;
using System.Runtime.InteropServices;
using EdgeGateway.Gateway.Bench;
using EdgeGateway.Signals;

namespace EdgeGateway.Benchmarks.Codec;

/// <summary><c>flac -8</c> through libFLAC, one mono stream a channel. Only frames count, which favours FLAC.</summary>
internal sealed unsafe partial class Flac : IContender
{
    private const string Library = "libFLAC.so.12";

    public string Name => "flac -8";

    public int RowsAtOnce => 1;

    public int Encode(SampleBlock block, int bitsPerSample, ArrayBufferWriter<byte> output)
    {
        using var transfer = new Transfer { Output = output };
        var encoder = FLAC__stream_encoder_new();
        var set = FLAC__stream_encoder_set_channels(encoder, 1)
            & FLAC__stream_encoder_set_bits_per_sample(encoder, bitsPerSample)
            & FLAC__stream_encoder_set_compression_level(encoder, 8);
        Transfer.Require(set != 0 && FLAC__stream_encoder_init_stream(encoder, &WriteBytes, 0, 0, 0, transfer.Pointer) == 0, "Starting FLAC");
        Transfer.Require(FLAC__stream_encoder_process_interleaved(encoder, block.Words, block.Count) != 0 && FLAC__stream_encoder_finish(encoder) != 0, "Encoding FLAC");
        FLAC__stream_encoder_delete(encoder);
        return transfer.Done;
    }

    public void Decode(byte[] coded, SampleBlock block)
    {
        using var transfer = new Transfer { Input = coded, Block = block };
        var decoder = FLAC__stream_decoder_new();
        Transfer.Require(FLAC__stream_decoder_init_stream(decoder, &ReadBytes, 0, 0, 0, 0, &WriteSamples, 0, &Fail, transfer.Pointer) == 0, "Starting FLAC");
        Transfer.Require(FLAC__stream_decoder_process_until_end_of_stream(decoder) != 0 && transfer.Done == block.Count, "Decoding FLAC");
        FLAC__stream_decoder_delete(decoder);
    }

    [UnmanagedCallersOnly]
    private static int WriteBytes(nint encoder, byte* bytes, nint count, int samples, int frame, nint user)
    {
        var transfer = Transfer.From(user);
        transfer.Output!.Write(new ReadOnlySpan<byte>(bytes, (int)count));
        transfer.Done += samples > 0 ? (int)count : 0;
        return 0;
    }

    [UnmanagedCallersOnly]
    private static int ReadBytes(nint decoder, byte* bytes, nint* count, nint user)
    {
        const int EndOfStream = 1;
        *count = Transfer.From(user).Read(bytes, (int)*count);
        return *count == 0 ? EndOfStream : 0;
    }

    /// <summary>A frame begins with its number of samples.</summary>
    [UnmanagedCallersOnly]
    private static int WriteSamples(nint decoder, int* frame, int** channels, nint user)
    {
        var transfer = Transfer.From(user);
        new ReadOnlySpan<int>(channels[0], *frame).CopyTo(transfer.Block!.Words[transfer.Done..]);
        transfer.Done += *frame;
        return 0;
    }

    [UnmanagedCallersOnly]
    private static void Fail(nint decoder, int status, nint user) => Console.Error.WriteLine($"libFLAC reports error {status}.");

    [LibraryImport(Library)]
    private static partial nint FLAC__stream_encoder_new();

    [LibraryImport(Library)]
    private static partial int FLAC__stream_encoder_set_channels(nint encoder, int channels);

    [LibraryImport(Library)]
    private static partial int FLAC__stream_encoder_set_bits_per_sample(nint encoder, int bits);

    [LibraryImport(Library)]
    private static partial int FLAC__stream_encoder_set_compression_level(nint encoder, int level);

    [LibraryImport(Library)]
    private static partial int FLAC__stream_encoder_init_stream(
        nint encoder, delegate* unmanaged<nint, byte*, nint, int, int, nint, int> write, nint seek, nint tell, nint metadata, nint user);

    [LibraryImport(Library)]
    private static partial int FLAC__stream_encoder_process_interleaved(nint encoder, ReadOnlySpan<int> samples, int count);

    [LibraryImport(Library)]
    private static partial int FLAC__stream_encoder_finish(nint encoder);

    [LibraryImport(Library)]
    private static partial void FLAC__stream_encoder_delete(nint encoder);

    [LibraryImport(Library)]
    private static partial nint FLAC__stream_decoder_new();

    [LibraryImport(Library)]
    private static partial int FLAC__stream_decoder_init_stream(
        nint decoder, delegate* unmanaged<nint, byte*, nint*, nint, int> read, nint seek, nint tell, nint length, nint end,
        delegate* unmanaged<nint, int*, int**, nint, int> write, nint metadata, delegate* unmanaged<nint, int, nint, void> error, nint user);

    [LibraryImport(Library)]
    private static partial int FLAC__stream_decoder_process_until_end_of_stream(nint decoder);

    [LibraryImport(Library)]
    private static partial void FLAC__stream_decoder_delete(nint decoder);
}
