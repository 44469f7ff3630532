namespace EdgeGateway.Journal.Codec;

/// <summary>The kinds of side information. Each learns its own odds in the course of a block.</summary>
internal enum Field
{
    Choice,
    First,
    Step,
    Width,
    Holds,
    HoldGap,
    HoldLength,
    Jump,
    Precision,
    Feedback,
    Order,
    OwnUsed,
    OwnNear,
    OwnFar,
    References,
    Distance,
    ReferenceUsed,
    ReferenceNow,
    ReferenceOther,
    Level,
    Weight,
    Escape,
    Unit,
    Origin,
    OffGrid,
    Correction,
}

/// <summary>The slots of <see cref="Field.Choice"/>.</summary>
internal static class Choice
{
    public const int Plain = 0;
    public const int NewMix = 1;
    public const int NewGrid = 2;
    public const int Corrected = 3;
    public const int Repeat = 4;
}
