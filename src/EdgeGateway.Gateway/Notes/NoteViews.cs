using System.Text.Json.Serialization;

namespace EdgeGateway.Gateway.Notes;

/// <param name="AgoS">How long ago the user began it. A span needs no agreement between two clocks.</param>
internal sealed record NoteRequest(string Text, double AgoS = 0);

/// <param name="OnsetS">On the recording's timeline.</param>
internal sealed record NoteView(double OnsetS, double DurationS, string Text);

internal sealed record IntervalView(int Id, string Text, double ElapsedS);

/// <param name="EveryS">Between the automatic notes; 0 for none.</param>
internal sealed record HyperventilationPlan(double Seconds = 180, double PostSeconds = 120, double EveryS = 30);

/// <param name="Phase">idle, breathing, paused or post.</param>
internal sealed record HyperventilationView(string Phase, double ElapsedS, double LengthS);

/// <param name="Notes">The newest, newest first.</param>
internal sealed record NotesView(IReadOnlyList<NoteView> Notes, IReadOnlyList<IntervalView> Intervals, HyperventilationView Hyperventilation);

/// <summary>A program of the workspace, or a frequency with its time limit.</summary>
internal sealed record PhoticRequest(string? Program = null, double? Hz = null, double Seconds = 10);

/// <param name="Run">While it is set, whoever started it must keep it alive.</param>
/// <param name="Hz">0 in a pause.</param>
/// <param name="Ending">Why the last run ended.</param>
internal sealed record PhoticView(double? MaxHz, int? Run = null, double Hz = 0, int Step = 0, int Steps = 0, double RemainingS = 0, string? Ending = null);

/// <param name="Code">The marker's description.</param>
/// <param name="AgoS">Since the last one.</param>
internal sealed record TriggerCount(string Code, string? Name, long Count, double? AgoS);

internal sealed record TriggersView(IReadOnlyList<TriggerCount> Triggers, bool Silent);

[JsonSerializable(typeof(NoteRequest))]
[JsonSerializable(typeof(NotesView))]
[JsonSerializable(typeof(HyperventilationPlan))]
[JsonSerializable(typeof(PhoticRequest))]
[JsonSerializable(typeof(PhoticView))]
[JsonSerializable(typeof(TriggersView))]
internal sealed partial class NotesJson : JsonSerializerContext;
