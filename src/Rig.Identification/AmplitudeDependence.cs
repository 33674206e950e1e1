namespace Rig.Identification;

/// <summary>How much a mode changes from the small amplitudes in a record to the large ones.</summary>
/// <param name="AmplitudeRatio">The large amplitude over the small one.</param>
/// <param name="FrequencyChangeHz">The frequency at the large amplitude less that at the small one.</param>
/// <param name="FrequencyChangeStdHz">The standard deviation of that change.</param>
/// <param name="DampingChange">The damping ratio at the large amplitude less that at the small one.</param>
/// <param name="DampingChangeStd">The standard deviation of that change.</param>
public sealed record AmplitudeDependence(
    double AmplitudeRatio, double FrequencyChangeHz, double FrequencyChangeStdHz, double DampingChange,
    double DampingChangeStd);
