using System.Security.Cryptography;
using EdgeGateway.Devices.Network;
using EdgeGateway.Formats.Micromed;
using static System.Buffers.Binary.BinaryPrimitives;

namespace EdgeGateway.Devices.Micromed;

internal enum MicromedType : ushort
{
    Header,
    Samples,
    Note,
    Trigger,
}

/// <summary>Cuts one connection's bytes into packets, and wipes the patient from a header as soon as those bytes are there.</summary>
/// <param name="key">Makes the digests of patients. It is random and never stored, so they cannot be guessed or compared elsewhere.</param>
internal sealed class MicromedParser(ReceiveBuffer buffer, byte[] key)
{
    public const int HeadBytes = 10;
    public const int MaxPayloadBytes = MicromedHeader.MaxBytes;

    private const int PatientAt = 64, NameAndBirthBytes = 45, PatientEnd = 128;

    private bool isWiped;

    public static ReadOnlySpan<byte> Signature => "MICM"u8;

    /// <summary>A digest of the name and birth date in the latest header.</summary>
    public byte[] Patient { get; private set; } = [];

    /// <summary>Finds the next packet, and leaves it in the buffer until <see cref="Consume"/>.</summary>
    /// <exception cref="InvalidDataException">Samples have no numbers and frames span packets, so nothing after stray bytes can be trusted.</exception>
    public bool TryPeek(out MicromedType type, out ReadOnlySpan<byte> payload)
    {
        var bytes = buffer.Pending;
        type = default;
        payload = default;
        if (bytes.Length < HeadBytes)
        {
            return false;
        }

        var length = bytes.StartsWith(Signature) ? ReadUInt32LittleEndian(bytes[6..]) : throw new InvalidDataException("What arrived is no Micromed packet: it does not begin with MICM.");
        if (length > MaxPayloadBytes)
        {
            throw new InvalidDataException($"A Micromed packet may hold {MaxPayloadBytes} bytes, but this one claims {length}.");
        }

        type = (MicromedType)ReadUInt16LittleEndian(bytes[4..]);
        var arrived = bytes[HeadBytes..Math.Min(bytes.Length, HeadBytes + (int)length)];
        if (type == MicromedType.Header && !isWiped && arrived.Length >= PatientEnd)
        {
            (Patient, isWiped) = (HMACSHA256.HashData(key, arrived.Slice(PatientAt, NameAndBirthBytes)), true);
            CryptographicOperations.ZeroMemory(arrived[PatientAt..PatientEnd]);
        }

        payload = arrived.Length == length ? arrived : default;
        return arrived.Length == length;
    }

    public void Consume(ReadOnlySpan<byte> payload)
    {
        buffer.Consume(HeadBytes + payload.Length);
        isWiped = false;
    }

    /// <summary>The records in a packet of notes or triggers.</summary>
    public static List<MicromedEvent> Events(MicromedType type, ReadOnlySpan<byte> payload)
    {
        var size = type == MicromedType.Note ? MicromedEvent.NoteBytes : MicromedEvent.TriggerBytes;
        if (payload.Length % size != 0)
        {
            throw new InvalidDataException($"A Micromed {(type == MicromedType.Note ? "note" : "trigger")} has {size} bytes, but its packet holds {payload.Length}.");
        }

        var events = new List<MicromedEvent>();
        for (; !payload.IsEmpty; payload = payload[size..])
        {
            events.Add(type == MicromedType.Note ? MicromedEvent.Note(payload) : MicromedEvent.Trigger(payload));
        }

        return events;
    }
}
