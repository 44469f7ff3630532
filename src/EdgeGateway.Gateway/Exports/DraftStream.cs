using System.Security.Cryptography;
using EdgeGateway.Linux;
using EdgeGateway.Signals;
using Microsoft.Win32.SafeHandles;

namespace EdgeGateway.Gateway.Exports;

/// <summary>A new file that remembers the digest of what was written to it.</summary>
internal sealed class DraftStream(string path, Action? writing) : Stream
{
    /// <summary>A slow stick must not fill the memory with unwritten pages, for which the recorder's own syncs would wait.</summary>
    private const int SyncBytes = 8 << 20;

    private readonly SafeFileHandle file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write);
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private long length;
    private long synced;

    /// <summary>Known once the stream is closed.</summary>
    public byte[] Digest { get; private set; } = [];

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => length;

    public override long Position { get => length; set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        writing?.Invoke();
        try
        {
            RandomAccess.Write(file, buffer, length);
        }
        catch (ArgumentOutOfRangeException tooLarge)
        {
            // This is how .NET reports EFBIG.
            throw new UserException("The file is too large for this file system. FAT32 ends at 4 GB: use a stick with exFAT.", tooLarge);
        }

        hash.AppendData(buffer);
        if ((length += buffer.Length) - synced >= SyncBytes)
        {
            FileSystem.Sync(file, path);
            synced = length;
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing && !file.IsClosed)
        {
            Digest = hash.GetCurrentHash();
            hash.Dispose();
            file.Dispose();
        }

        base.Dispose(disposing);
    }
}
