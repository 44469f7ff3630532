using System.Buffers.Binary;
using System.Device.I2c;

namespace EdgeGateway.Gateway.Box.Power;

internal static class WordRegisters
{
    public static ushort ReadWord(this I2cDevice device, byte register)
    {
        Span<byte> value = stackalloc byte[2];
        device.WriteRead([register], value);
        return BinaryPrimitives.ReadUInt16BigEndian(value);
    }
}
