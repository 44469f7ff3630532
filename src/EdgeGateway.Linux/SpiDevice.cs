using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Linux;

internal interface ISpi : IDisposable
{
    /// <summary>Sends the bytes under one chip select, and replaces them with those that came back.</summary>
    void Exchange(Span<byte> bytes, int hertz);
}

/// <summary>The spidev character device (linux/spi/spidev.h), with 8-bit words, highest bit first.</summary>
internal sealed class SpiDevice : ISpi
{
    private const uint SetMode = 0x4001_6B01, OneMessage = 0x4020_6B00;

    private readonly Descriptor device;
    private readonly ushort holdMicroseconds;

    /// <param name="holdMicroseconds">How long the chip stays selected after the last bit.</param>
    public SpiDevice(string path, byte mode, ushort holdMicroseconds)
    {
        this.holdMicroseconds = holdMicroseconds;
        device = Path.Exists(path) ? Descriptor.Open(path) : throw new IOException($"There is no {path}. On a Raspberry Pi, add dtparam=spi=on to /boot/firmware/config.txt and restart.");
        try
        {
            if (Libc.Flock(device.Handle, Libc.ExclusiveWithoutWaiting) != 0)
            {
                throw new IOException($"Another program is using {path}.");
            }

            device.Control(SetMode, [mode], "set the SPI mode of");
        }
        catch
        {
            device.Dispose();
            throw;
        }
    }

    public unsafe void Exchange(Span<byte> bytes, int hertz)
    {
        const int SendAt = 0, ReceiveAt = 8, LengthAt = 16, SpeedAt = 20, DelayAt = 24, WordBitsAt = 26;
        Span<byte> message = stackalloc byte[32];
        fixed (byte* buffer = bytes)
        {
            WriteInt64LittleEndian(message[SendAt..], (long)buffer);
            WriteInt64LittleEndian(message[ReceiveAt..], (long)buffer);
            WriteInt32LittleEndian(message[LengthAt..], bytes.Length);
            WriteInt32LittleEndian(message[SpeedAt..], hertz);
            WriteUInt16LittleEndian(message[DelayAt..], holdMicroseconds);
            message[WordBitsAt] = 8;
            device.Control(OneMessage, message, "talk over");
        }
    }

    public void Dispose() => device.Dispose();
}
