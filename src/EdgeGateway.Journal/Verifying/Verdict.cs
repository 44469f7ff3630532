namespace EdgeGateway.Journal.Verifying;

/// <summary>What reading all of a recording has shown.</summary>
/// <param name="Id">Null where not one entry could be read.</param>
/// <param name="Faults">What is damaged, missing or in conflict; empty when all is accounted for.</param>
internal sealed record Verdict(Guid? Id, IReadOnlyList<string> Faults)
{
    public bool Ok => Faults.Count == 0;

    public bool Ended { get; init; }

    public int Entries { get; init; }

    /// <summary>Entries whose signature holds. Null where the gateway's key is not known.</summary>
    public int? Signed { get; init; }

    public IReadOnlyList<StreamAccount> Streams { get; init; } = [];
}

/// <summary>Where each second of a stream is. The parts add up to <paramref name="DurationS"/>.</summary>
/// <param name="GapsS">By cause: gaps that the gateway recorded, and losses that it declared.</param>
internal sealed record StreamAccount(int Stream, double DurationS, double SamplesS, IReadOnlyDictionary<string, double> GapsS, double ReleasedS, double SealedS, double MissingS);
