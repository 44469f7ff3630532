using System.Buffers.Binary;
using System.Device.I2c;
using System.Text;

namespace EdgeGateway.Gateway.Tests.Box;

/// <summary>A chip as the bus sees it, by its data sheet.</summary>
internal abstract class FakeChip(int address) : I2cDevice
{
    public bool IsAbsent { get; set; }

    public override I2cConnectionSettings ConnectionSettings => new(1, address);

    public override void Read(Span<byte> buffer) => WriteRead([], buffer);

    public override void Write(ReadOnlySpan<byte> buffer) => WriteRead(buffer, []);

    public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        if (IsAbsent)
        {
            throw new IOException("Error 121 performing I2C data transfer.");
        }

        if (!writeBuffer.IsEmpty)
        {
            Take(writeBuffer);
        }

        if (!readBuffer.IsEmpty)
        {
            Give(readBuffer);
        }
    }

    protected abstract void Take(ReadOnlySpan<byte> bytes);

    protected abstract void Give(Span<byte> bytes);
}

/// <summary>As after its first power-up: 1 January of year 00, with the flag that its oscillator had stopped.</summary>
internal sealed class FakeDs3231() : FakeChip(0x68)
{
    private int pointer;

    public byte[] Registers { get; } = [0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0x1C, 0x88, 0, 0, 0];

    protected override void Take(ReadOnlySpan<byte> bytes)
    {
        pointer = bytes[0];
        bytes[1..].CopyTo(Registers.AsSpan(pointer));
    }

    protected override void Give(Span<byte> bytes) => Registers.AsSpan(pointer, bytes.Length).CopyTo(bytes);
}

/// <summary>Big-endian words behind a pointer, as the INA219 and the MAX17048 have them.</summary>
internal class FakeWordChip(int address) : FakeChip(address)
{
    private byte pointer;

    public ushort[] Words { get; } = new ushort[256];

    protected override void Take(ReadOnlySpan<byte> bytes)
    {
        pointer = bytes[0];
        if (bytes.Length == 3)
        {
            Store(pointer, BinaryPrimitives.ReadUInt16BigEndian(bytes[1..]));
        }
    }

    protected virtual void Store(int register, ushort word) => Words[register] = word;

    protected override void Give(Span<byte> bytes) => BinaryPrimitives.WriteUInt16BigEndian(bytes, Words[pointer]);
}

/// <summary>With a shunt of 0.1 Ω.</summary>
internal sealed class FakeIna219() : FakeWordChip(0x40)
{
    private const ushort Reset = 0x8000, DefaultConfiguration = 0x399F, ConversionReady = 2;

    public void Set(double volts, double amperes) =>
        (Words[1], Words[2]) = ((ushort)(short)Math.Round(amperes * 0.1 / 10e-6), (ushort)(((int)Math.Round(volts / 0.004) << 3) | ConversionReady));

    protected override void Store(int register, ushort word) => base.Store(register, register == 0 && word >= Reset ? DefaultConfiguration : word);
}

/// <summary>An HD44780 on a PCF8574: it starts in 8-bit mode, and takes the upper four pins when E falls.</summary>
internal sealed class FakeLcd() : FakeChip(0x27)
{
    private const int Select = 1, Enable = 4;

    private readonly byte[] memory = new byte[128];
    private int pins, cursor;
    private int? upperHalf;
    private bool isFourBit, isOn;

    public string Row(int row) => isOn ? Encoding.ASCII.GetString(memory, 0x40 * row, 16) : "";

    protected override void Take(ReadOnlySpan<byte> bytes)
    {
        foreach (var next in bytes)
        {
            if ((pins & ~next & Enable) != 0)
            {
                Latch(next & 0xF0, isLetter: (next & Select) != 0);
            }

            pins = next;
        }
    }

    protected override void Give(Span<byte> bytes) => bytes.Fill((byte)pins);

    private void Latch(int half, bool isLetter)
    {
        if (isFourBit && upperHalf is null)
        {
            upperHalf = half;
            return;
        }

        var value = isFourBit ? upperHalf!.Value | (half >> 4) : half;
        upperHalf = null;
        switch (value)
        {
            case var letter when isLetter:
                memory[cursor++] = (byte)letter;
                break;
            case >= 0x80:
                cursor = value & 0x7F;
                break;
            case >= 0x20 and < 0x40:
                isFourBit = (value & 0x10) == 0;
                break;
            case >= 0x08 and < 0x10:
                isOn = (value & 4) != 0;
                break;
            case 1:
                Array.Fill(memory, (byte)' ');
                cursor = 0;
                break;
        }
    }
}
