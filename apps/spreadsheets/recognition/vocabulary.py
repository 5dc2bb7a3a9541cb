"""The words of column headers, by meaning.

Each entry lists English, German, French, Spanish, Portuguese, Chinese and Persian, in that order. Case, accents and
spaces do not count. Latin words of up to four letters match whole words only; the others also match inside a word,
and the longest match wins. A key of several meanings gives all of them.
"""

HEADER_WORDS = {
    "mode": """failure mode, fail mode, mode of failure, modes of failure, fault mode, defect mode, failure type,
        what could go wrong, what can go wrong, Fehlerart, Fehlermodus, Fehlermöglichkeit, Ausfallart, Fehlerbild,
        mode de défaillance, modes de défaillance, modo de fallo, modo de falla, modos de fallo, modos de falla,
        modo de falha, modos de falha, tipo de falha, 失效模式, 故障模式, 失效形式, 失效模態, حالت خرابی, حالات خرابی,
        حالت بالقوه, حالات بالقوه, حالت شکست, حالات شکست, حالت خطا, حالات خطا, مد خرابی""",
    "failure": """failure, fault, defect, error, hazard, malfunction, problem, issue, mode, FM, Fehler, Fehlfunktion,
        Ausfall, défaillance, défaut, panne, fallo, falla, modo, falha, 失效, 故障, 缺陷, خرابی, خطا, شکست""",
    "name": """name, description, title, Beschreibung, Bezeichnung, nom, libellé, nombre, descripción, nome, descrição,
        名称, 描述, شرح, عنوان""",
    "effect": """effect, consequence, impact, harm, FE, Folge, Auswirkung, effet, efecto, consecuencia, efeito,
        consequência, 后果, 後果, 影响, 影響, 效应, 效應, اثر, آثار, پیامد""",
    "cause": """cause, mechanism, FC, why, Ursache, warum, pourquoi, causa, por qué, 原因, 起因, 机理, 機理, 为什么,
        為什麼, علت, علل, دلیل, دلایل, چرا""",
    "item": """item, items, item name, component, system, assembly, equipment, asset, machine, module, part, parts,
        part name, part number, step, steps, process step, step name, operation, station, element, higher level,
        lower level, activity, task, Bauteil, Baugruppe, Komponente, Schritt, Arbeitsgang, Anlage, composant,
        équipement, étape, organe, ensemble, sistema, equipo, paso, etapa, pieza, operación, peça, operação,
        equipamento, 项目, 項目, 部件, 零件, 组件, 系统, 工序, 步骤, 设备, 要素, قطعه, تجهیز, مرحله, سیستم, جزء, آیتم,
        فعالیت""",
    "process": "process, product, Prozess, Produkt, proceso, produto, 过程, 過程, 产品, فرآیند, فرایند",
    "function": """function, requirement, Funktion, Anforderung, fonction, exigence, función, requisito, função,
        funções, 功能, 要求, عملکرد, کارکرد, وظیفه""",
    "id": """id, no, nr, num, ref, number, code, item no, line, row, Nummer, numéro, 序号, 编号, 編號, 序號, ردیف,
        شماره, کد""",
    "S": """severity, sev, seriousness, gravity, Bedeutung, Schwere, gravité, sévérité, grav, gravedad, severidad,
        gravidade, 严重, 嚴重, شدت, وخامت""",
    "O": """occurrence, occurence, occurrance, occurance, occ, occu, occur, ocu, oco, ocor, Auftreten, Auftritt,
        apparition, ocurrencia, ocorrência, 频度, 发生, 發生, 頻度, وقوع, رخداد""",
    "probability": """probability, prob, likelihood, frequency, freq, Wahrscheinlichkeit, Häufigkeit, probabilité,
        fréquence, probabilidad, frecuencia, frequência, 概率, 可能性, 频率, احتمال, تکرار""",
    "D": """detection, detectability, detect, detec, det, dete, Entdeckung, Entdeckbarkeit, Erkennung, detección,
        detecção, deteção, 探测, 探測, 检测, 检出, 偵測, 侦测, تشخیص, کشف, شناسایی""",
    "D missed": """non-detection, non-detectability, undetectability, Nichtentdeckung, no detección, não detecção, 难检,
        難檢, 不易探测, عدم کشف, عدم تشخیص""",
    "rpn": """RPN, risk priority number, RPZ, Risikoprioritätszahl, IPR, NPR, indice de priorité, número de prioridad,
        número prioritario, índice de prioridad, 风险顺序, 风险优先, 风险系数, 風險優先, عدد اولویت, عدد ریسک""",
    "risk": """risk, risks, criticality, hazard score, haz score, Risiko, criticité, risque, riesgo, criticidad, risco,
        风险, ریسک, خطر""",
    "priority": """AP, action priority, Aufgabenpriorität, priorité d'action, prioridad de acción, prioridade de ação,
        措施优先, 行动优先, اولویت اقدام""",
    "control": """control, safeguard, barrier, compensating, inspection, maintenance, Kontrolle, Prüf, Prüfung,
        Prüfmaßnahme, maîtrise, surveillance, 控制, 管制, کنترل""",
    "prevention": """prevention, preventive, preventative, Vermeidung, Verhütung, préventif, prevención, preventiv,
        prevenção, 预防, 預防, پیشگیر""",
    "current": """current, existing, derzeit, aktuell, bestehend, actuel, existant, actual, atual, atuais, 现行, 现有,
        当前, 現行, جاری, فعلی, موجود""",
    "action": """action, mitigation, recommendation, improvement, Aktion, Abstellmaßnahme, acción, acciones, ação,
        ações, acção, 临时采取的措施, اقدام""",
    "recommended": """recommended, proposed, corrective, planned, empfohlen, Korrektur, recommand, recomend, 建议, 建議,
        纠正, 改进, پیشنهاد, اصلاحی""",
    "measure": "measure, Maßnahme, mesure, medida, 措施, 对策",
    "evidence": """taken, evidence, implemented, completed, actual completion, getroffen, durchgeführt, ergriffen,
        Nachweis, prises, réalisé, preuve, tomada, realizada, 已采取, 采取的措施, 证据, انجام شده, صورت گرفته""",
    "owner": """owner, responsible, responsibility, resp, assignee, assigned, who, verantwortlich, zuständig, wer, V/T,
        responsable, pilote, qui, responsável, responsabilidad, 责任, 负责, 責任, 負責, مسئول, مسوول""",
    "due": """due, due date, deadline, target date, target completion, when, Termin, Frist, fällig, échéance, délai,
        date cible, plazo, fecha límite, fecha objetivo, prazo, 期限, 目标完成, 计划完成, مهلت, سررسید""",
    "date": "date, Datum, fecha, data, 日期, تاریخ",
    "status": "status, state, progress, statut, état, avancement, estado, situação, 状态, 狀態, وضعیت",
    "after": """after, revised, residual, new, post, result, re-rated, nach, neu, neue, verbessert, Ergebnis, après,
        résiduel, nouveau, nouvelle, révisé, después, nuevo, nueva, revisad, após, novo, nova, 改进后, 措施后, 改善后,
        结果, ثانویه, جدید, پس از, بعد از, نتایج""",
    "S after": "pSEV",
    "O after": "pOCC",
    "D after": "pDET",
    "rpn after": "pRPN",
    "average": "average, avg, mean, median, Mittelwert, moyenne, promedio, média, 平均, میانگین",
    "member": """member, rater, assessor, evaluator, expert, participant, respondent, reviewer, rated by, Mitglied,
        Bewerter, Teilnehmer, membre, évaluateur, miembro, evaluador, membro, avaliador, especialista, 成员, 专家,
        评分人, 评估人, 评价人, عضو, ارزیاب, کارشناس, خبره""",
    "weight": "weight, Gewicht, poids, peso, 权重, وزن",
    "rationale": """rationale, justification, reason, comment, remark, note, notes, criteria, Begründung, Bemerkung,
        Kommentar, remarque, justificación, comentario, justificativa, observa, 理由, 备注, توضیح""",
    "scale": """scale, rating, rate, rated, score, rank, Skala, Bewertung, échelle, cotation, escala, 评分, 等级, مقیاس,
        امتیاز""",
    # Words that mean nothing here. Some only keep a shorter word inside them from matching.
    "": """potential, possible, of, the, and, or, for, to, by, before, first, initial, class, classification, analysis,
        FMEA, failure mode and effect, failure modes and effect, failure mode effects analysis,
        failure mode effect analysis, structure analysis, function analysis, failure analysis, risk analysis,
        action type, outcome measure, effective, because, default, interaction, fraction, traction, section, reaction,
        determin, Reihenfolge, möglich, potenziell, potentiell, potentiel, potencial, de, du, des, del, da, do, la,
        潜在, 潛在, 的, 度, بالقوه""",
}

# One letter can stand for several things; the earlier letters of each entry are the surer ones.
LETTERS = {"S": "sbgi", "O": "oafpl", "D": "den", "risk": "cr"}

AGREED_MEMBERS = "agreed, consensus, team, Konsens, équipe, consenso, equipo, equipe, 共识, 团队, توافق, اجماع"
SAMPLE_SHEETS = """example, sample, template, Beispiel, Vorlage, Muster, exemple, modèle, ejemplo, plantilla, exemplo,
    modelo, 示例, 模板, نمونه"""
CLOSING_LINES = """prepared by, approved by, reviewed by, checked by, signature, signed, total, totals, subtotal, sum,
    average, mean, total RPN, average RPN, erstellt von, erstellt, geprüft, freigegeben, Unterschrift, Summe,
    Mittelwert, rédigé par, approuvé par, visa, moyenne, elaborado por, aprobado por, firma, promedio, aprovado por,
    assinatura, média, 编制, 审核, 批准, 合计, 总计, 平均, تهیه کننده, تایید کننده, امضا, جمع, میانگین,
    prepared, approved, reviewed, checked, author, signed by, verified by, compiled by, geprüft von, freigegeben von,
    genehmigt, genehmigt von, Ersteller, Bearbeiter, rédigé, établi par, vérifié, vérifié par, validé, validé par,
    approuvé, rédacteur, vérificateur, approbateur, elaboró, revisó, aprobó, autorizó, realizó, revisado por,
    realizado por, elaborou, revisou, aprovou, verificado por, 编制人, 审核人, 批准人, 制表, 签名, 編製, 製表,
    審核, 核准, 簽名, 合計, 總計, تنظیم کننده, بررسی کننده, تصویب کننده"""
BEFORE_WORDS = """before, initial, original, current, existing, baseline, inherent, unmitigated, gross, pre, old, vor,
    vorher, ist, brutto, avant, initiale, actuel, brut, antes, inicial, actual, atual, 前, 改进前, 改善前, 措施前, 初始,
    قبل, اولیه"""
# Titles that tell sets of ratings apart, but are nobody's name.
STAGE_WORDS = """round, phase, stage, rev, revision, version, assessment, evaluation, target, final, mitigated, updated,
    future, expected, planned, forecast, is, be, previsto, previstos, prévu, min, minimum,
    Runde, Stand, tour, ronda, fase, rodada"""
# A high one of these is good, whereas a high "detection" may as well be a high rating.
DETECTABILITY = """detectability, chance of detect, probability of detect, likelihood of detect, ease of detect,
    ability to detect, detection chance, detection probability, detection likelihood, Entdeckbarkeit,
    Entdeckungswahrscheinlichkeit, détectabilité, probabilité de détection, detectabilidad, probabilidad de detección,
    probabilidade de detecção, 可探测性, 可检测性, قابلیت کشف, قابلیت تشخیص, احتمال کشف"""
GUIDANCE_OPENINGS = """what, how, why, which, describe, list, enter, identify, state, in what, e.g., was, wie, welche,
    warum, beschreiben, quel, quelle, comment, pourquoi, décrire, qué, cuál, cómo, describa, qual, descreva, 填写, 描述,
    什么, چه"""


def entries(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",")]
