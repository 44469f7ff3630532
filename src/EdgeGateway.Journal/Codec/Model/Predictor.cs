namespace EdgeGateway.Journal.Codec;

/// <summary>One channel's linear prediction from its own past and from earlier channels, and its place in the stream.</summary>
internal sealed class Predictor
{
    public const int MaxOrder = 32;
    public const int MaxReferences = 24;
    public const int MaxPrecision = 15;
    public const int MaxFeedback = 31;
    public const int FeedbackBits = 5;

    /// <summary>A reference has taps at lags -1 to 4. It is known whole, so its next sample can serve too.</summary>
    public const int FirstLag = -1;
    public const int Taps = 6;

    private const int NearLags = 4;

    private readonly int[] taps = new int[MaxReferences * Taps];

    /// <summary>The coefficients' fractional bits.</summary>
    public int Precision { get; set; }

    /// <summary>How many 32nds of the last error are taken back. It undoes differencing where the noise is white.</summary>
    public int Feedback { get; set; }

    /// <summary>The coefficients of lags 1 to <see cref="MaxOrder"/>.</summary>
    public int[] Own { get; } = new int[MaxOrder];

    public int Order => Own.AsSpan().LastIndexOfAnyExcept(0) + 1;

    public int References { get; private set; }

    private int[] Distances { get; } = new int[MaxReferences];

    public void Clear()
    {
        (Precision, Feedback, References) = (0, 0, 0);
        Array.Clear(Own);
    }

    /// <summary>Appends a reference that lies further back than those before it.</summary>
    /// <returns>Its taps, all zero.</returns>
    public Span<int> AddReference(int distance)
    {
        Distances[References] = distance;
        var added = TapsOf(References++);
        added.Clear();
        return added;
    }

    /// <summary>Sets <paramref name="sums"/> to the references' part of the prediction.</summary>
    public void SumReferences(History history, Span<int> sums)
    {
        sums.Clear();
        for (var i = 0; i < References * Taps; i++)
        {
            if (taps[i] != 0)
            {
                Vectors.AddScaled(sums, history.Lagged(Distances[i / Taps], FirstLag + (i % Taps)), taps[i]);
            }
        }
    }

    /// <summary>Adds the part from the channel's own past, which only an encoder has in advance.</summary>
    public void AddOwn(History history, Span<int> sums)
    {
        for (var i = 0; i < MaxOrder; i++)
        {
            if (Own[i] != 0)
            {
                Vectors.AddScaled(sums, history.Lagged(0, i + 1), Own[i]);
            }
        }
    }

    public void Write(RangeEncoder coder, History history)
    {
        var order = Order;
        coder.WriteNumber(Field.Precision, (ulong)Precision, 3);
        coder.WriteNumber(Field.Feedback, (ulong)Feedback, 0);
        coder.WriteNumber(Field.Order, (ulong)order, 3);
        for (var i = 0; i < order; i++)
        {
            if (i == order - 1 || coder.WriteFlag(Field.OwnUsed, OwnSlot(i), Own[i] != 0))
            {
                WriteCoefficient(coder, OwnField(i), Own[i]);
            }
        }

        if (history.Available > 0)
        {
            coder.WriteNumber(Field.References, (ulong)References, 1);
        }

        for (var reference = 0; reference < References; reference++)
        {
            coder.WriteNumber(Field.Distance, (ulong)(Distances[reference] - DistanceBefore(reference) - 1), 0);
            var coefficients = TapsOf(reference);
            for (var tap = 0; tap < Taps; tap++)
            {
                if (coder.WriteFlag(Field.ReferenceUsed, TapSlot(coefficients, tap), coefficients[tap] != 0))
                {
                    WriteCoefficient(coder, TapField(tap), coefficients[tap]);
                }
            }
        }
    }

    public void Read(ref RangeDecoder coder, History history)
    {
        Clear();
        Precision = coder.ReadAtMost(Field.Precision, 3, MaxPrecision);
        Feedback = coder.ReadAtMost(Field.Feedback, 0, MaxFeedback);
        var order = coder.ReadAtMost(Field.Order, 3, MaxOrder);
        for (var i = 0; i < order; i++)
        {
            if (i == order - 1 || coder.ReadFlag(Field.OwnUsed, OwnSlot(i)))
            {
                Own[i] = ReadCoefficient(ref coder, OwnField(i));
            }
        }

        var references = history.Available > 0 ? coder.ReadAtMost(Field.References, 1, MaxReferences) : 0;
        for (var reference = 0; reference < references; reference++)
        {
            var nearest = DistanceBefore(reference) + 1;
            var coefficients = AddReference(nearest + coder.ReadAtMost(Field.Distance, 0, history.Available - nearest));
            for (var tap = 0; tap < Taps; tap++)
            {
                if (coder.ReadFlag(Field.ReferenceUsed, TapSlot(coefficients, tap)))
                {
                    coefficients[tap] = ReadCoefficient(ref coder, TapField(tap));
                }
            }
        }
    }

    private static Field OwnField(int index) => index < NearLags ? Field.OwnNear : Field.OwnFar;

    private static Field TapField(int tap) => tap == -FirstLag ? Field.ReferenceNow : Field.ReferenceOther;

    private static int TapSlot(ReadOnlySpan<int> coefficients, int tap) => (2 * tap) + (tap > 0 && coefficients[tap - 1] != 0 ? 1 : 0);

    private int OwnSlot(int index) => (2 * FieldOdds.BitLength((uint)index / NearLags)) + (index > 0 && Own[index - 1] != 0 ? 1 : 0);

    private int DistanceBefore(int reference) => reference == 0 ? 0 : Distances[reference - 1];

    private Span<int> TapsOf(int reference) => taps.AsSpan(reference * Taps, Taps);

    private int ExpectedBits(Field field) => Math.Max(0, Precision - (field is Field.OwnNear or Field.ReferenceNow ? 1 : 3));

    private void WriteCoefficient(RangeEncoder coder, Field field, int coefficient)
    {
        coder.WriteNumber(field, (ulong)(Math.Abs(coefficient) - 1), ExpectedBits(field));
        coder.WriteFlag(field, FieldOdds.SignSlot, coefficient < 0);
    }

    private int ReadCoefficient(ref RangeDecoder coder, Field field)
    {
        var magnitude = coder.ReadAtMost(field, ExpectedBits(field), int.MaxValue - 1) + 1;
        return coder.ReadFlag(field, FieldOdds.SignSlot) ? -magnitude : magnitude;
    }
}
