namespace EdgeGateway.Journal.Codec;

/// <summary>How widely the encoder searches. None of it is part of the format.</summary>
/// <param name="Order">Own past samples on offer.</param>
/// <param name="Candidates">Earlier channels that are compared with this one.</param>
/// <param name="References">How many of them are offered to the fit.</param>
/// <param name="Thorough">Whether to weigh the samples, try feedback and fit the scale's mix.</param>
internal sealed record Effort(int Order, int Candidates, int References, bool Thorough)
{
    public static Effort Fast { get; } = new(Order: 7, Candidates: 16, References: 2, Thorough: false);

    public static Effort Best { get; } = new(Predictor.MaxOrder, History.MaxDistance, References: 14, Thorough: true);
}
