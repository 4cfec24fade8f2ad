"""The papers that the methods come from."""

CLEANING = (
    "Lipponen JA, Tarvainen MP. A robust algorithm for heart rate variability time series "
    "artefact correction using novel beat classification. J Med Eng Technol 43(3):173-181, 2019. "
    "doi:10.1080/03091902.2019.1640306."
)
HRV = (
    "Task Force of the European Society of Cardiology and the North American Society of Pacing and "
    "Electrophysiology. Heart rate variability: standards of measurement, physiological "
    "interpretation and clinical use. Circulation 93(5):1043-1065, 1996. "
    "doi:10.1161/01.CIR.93.5.1043."
)
SINUS_ARRHYTHMIA = (
    "Hirsch JA, Bishop B. Respiratory sinus arrhythmia in humans: how breathing pattern modulates "
    "heart rate. Am J Physiol 241(4):H620-H629, 1981. PMID 7315987. "
    "(For the effect; the method here is our own.)"
)
PATTERNS = (
    "Bettermann H, Cysarz D, Van Leeuwen P. Detecting cardiorespiratory coordination by "
    "respiratory pattern analysis of heart period dynamics: the musical rhythm approach. "
    "Int J Bifurcation Chaos 10, 2000."
)
SYNCHROGRAM = (
    "Wu SD, Lo PC. Cardiorespiratory phase synchronization during normal rest and "
    "inward-attention meditation. Int J Cardiol 141(3):325-328, 2010."
)
CORRELOGRAM = (
    "A study of R-R intervals by their autocorrelation, received for publication on "
    "7 October 1954 (author and journal not identified)."
)
RESONANCE = (
    "Jovanov E. Real-time monitoring of spontaneous resonance in heart rate variability. "
    "Proc IEEE EMBC, 2008."
)
SLOW_RHYTHM = (
    "Perlitz V, Lambertz M, Cotuk B, Grebe R, Vandenhouten R, Flatten G, Petzold ER, "
    "Schmid-Schönbein H, Langhorst P. Cardiovascular rhythms in the 0.15 Hz band: common origin of "
    "identical phenomena in man and canine in the reticular formation of the brain stem? "
    "(Journal and year not identified.)"
)
