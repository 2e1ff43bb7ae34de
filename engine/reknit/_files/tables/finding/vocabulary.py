"""The words that headers are made of, by what they mean.

They are English, German, French, Spanish, Italian, Portuguese, Dutch, Polish, Czech, Turkish, Chinese, Japanese and
Korean, with abbreviations and the field names of common planning systems. `languages` has the core words of more.
Accents, letter case and plurals in -s do not count. An underscore joins a phrase.
"""

from reknit._files.tables.finding.languages import LANGUAGES

_MAIN = {
    # What a column is about
    "order": """order job workorder wo mo batch lot heat melt campaign auftrag aufträge los charge fauf schmelze ordre
        commande orden pedido lote ot odf colada ordine commessa lotto odp odl ordem encomenda opdracht partij zlecenie
        zlecenia zamówienie zamówienia partia partii zakázka zakázky příkaz příkazu objednávka objednávky dávka dávky
        šarže sipariş siparişi iş_emri emri parti 订单 訂單 工单 工單 制令 製令 批次 批号 批號 任务单 オーダー オーダ
        製番 指図 指示 注文 受注 ロット ジョブ 오더 주문 작업지시 지시 로트 배치 수주 aufnr wip_entity traveler
        traveller case_id po fa ba os zp werkbon 製令單 制令单 生产单 生產單 workpiece werkstück 工件""",
    "step": """step operation op oper opn task stage phase process vorgang vorgänge arbeitsgang avo ag schritt aufgabe
        prozess opération étape tâche operación paso tarea etapa fase proceso operazione passo lavorazione operação
        tarefa processo bewerking stap taak operatie operacja operacji krok etap czynność zadanie operace kroku úkol
        operasyon operasyonu işlem işlemi adım adımı aşama görev 工序 工步 步骤 步驟 任务 任務 工程 ステップ タスク
        オペレーション 공정 단계 opr ope vornr 製程 制程""",
    "sequence": """sequence seq position pos index folge reihenfolge séquence secuencia sequenza sequência volgorde
        volgnummer kolejność pořadí sıra sırası 顺序 順序 序号 序號 順番 工順 순서 순번 volgnr 順""",
    "activity": "activity aktivität activité actividad attività atividade activiteit aktivita faaliyet 活动 활동",
    "machine": """machine mach mch mc resource work_center work_centre workctr wc workstation equipment asset maschine
        arbeitsplatz arbeitsplätze anlage ressource betriebsmittel poste poste_de_charge centre_de_charge
        centre_de_travail équipement máquina recurso centro_de_trabajo puesto equipo macchina macchine macchinario
        risorsa risorse centro_di_lavoro postazione impianto centro_de_trabalho posto equipamento werkplek werkplaats
        bewerkingsplaats maszyna maszyny stanowisko stanowiska zasób zasobu gniazdo urządzenie stroj stroje pracoviště
        zdroj zařízení makine makinesi makina makinası makineler tezgah tezgahı iş_merkezi kaynak 机器 機器 设备 設備
        机台 機台 机床 工作中心 资源 資源 機械 号機 装置 マシン ワークセンター リソース 作業区 설비 기계 장비 작업장
        호기 자원 arbpl apl ws masch wrk_ctr work_ctr eqp eqpt maq cdl moyen kapazitätseinheit device workplace
        processing_unit production_unit werkcentrum istasyonu""",
    "place": """line station cell furnace oven press reactor linie ligne línea estación linea stazione linha estação
        lijn linia linka hat istasyon 产线 生产线 工位 ライン 라인 mixer kiln""",
    "operator": """operator worker employee technician staff personnel person setter assignee assigned_to machinist
        bediener mitarbeiter werker personal einrichter opérateur ouvrier employé operador operario trabajador empleado
        operatore addetto operaio funcionário colaborador medewerker werknemer pracownik pracownika operátor operátora
        obsluha pracovník operatör operatörü personel çalışan işçi 操作员 操作員 操作工 操作者 员工 員工 工人 人员
        作业员 作業員 作業者 担当者 担当 オペレーター オペレータ 작업자 담당자 optr compagnon crew labor labour""",
    "tool": """tool tooling die mold mould fixture jig werkzeug vorrichtung outil outillage moule herramienta molde
        utillaje utensile attrezzo attrezzatura stampo ferramenta gereedschap matrijs narzędzie narzędzia nástroj
        nástroje přípravek takım kalıp kalıbı aparat 模具 工装 刀具 夹具 治具 金型 工具 금형 공구 치공구 wkz troquel""",
    "product": """product part item article sku material recipe produkt artikel teil produit producto artículo prodotto
        articolo produto artigo produktu wyrób výrobek ürün 产品 產品 物料 製品 品目 品番 제품 품목 project ticket
        projekt projet proyecto""",
    "family": "family familie famille familia famiglia rodzina rodina aile ailesi 族 系列 ファミリー 제품군",
    "group": "group class gruppe groupe grupo gruppo groep grupa skupina grup grubu 组 グループ 그룹",
    # Points in time
    "start": """start begin beginning started starting beginn anfang début démarrage inicio comienzo inizio avvio começo
        aanvang początek rozpoczęcie rozpoczęcia startu začátek začátku zahájení başlangıç başlangıcı başlama 开始 開始
        开工 開工 着手 시작 착수 strt déb track_in inicial iniziale fsavd""",
    "end": """end finish finished ended ending stop completion ende fertigstellung fin finalización terminación término
        fine fim conclusão einde eind koniec końca zakończenie zakończenia konec konce ukončení dokončení bitiş bitişi
        结束 結束 完工 終了 종료 track_out fsedd""",
    "complete": "complete completed final fertig gereed 完成 完了 완료",
    "from": "from von de desde dal da van od",
    "to": "to until till bis nach à hasta al até tot naar do",
    "date": "date day dt datum tag fecha día data giorno dag dzień den tarih tarihi gün 日期 日付 日 날짜 일자 일 dte",
    "time": """time zeit uhrzeit heure temps hora tiempo ora orario tempo horário tijd tijdstip czas godzina čas saati
        zaman zamanı 时间 時間 时刻 時刻 タイム 시간 시각 타임 tps""",
    "moment": "datetime timestamp ts zeitpunkt zeitstempel horodatage 日時 일시",
    "term": "termin termine termijn",
    "release": """release released ready available availability arrival not_before freigabe verfügbar bereit
        bereitstellung disponibilité disponible libération lancement liberación disponibilidad rilascio disponibilità
        liberação disponibilidade vrijgave beschikbaar zwolnienia dostępność dostępności gotowości uvolnění připraveno
        hazır serbest 释放 下达 就绪 到达 可用 着手可能 開始可能 リリース 투입가능 시작가능 착수가능""",
    "due": """due delivery promised promise required requested need_by fällig fälligkeit liefer lieferung échéance
        livraison délai entrega vencimiento consegna scadenza prazo vencimento lever levering dostawy realizacji dodání
        teslim teslimat 交期 交货 交貨 交付 納期 납기 dlv req besoin compromiso wunsch 需求 預交 预交""",
    "needed": """needed_by wanted_by want_by deliver_by ship_by dispatch_by despatch_by finish_by complete_by
        completion_by end_by fertig_bis liefern_bis benötigt_bis à_livrer_le à_livrer_avant entregar_antes_de
        no_later_than not_later_than""",
    "deadline": "deadline frist butoir limite límite uiterste 截止 期限 締切 마감",
    "earliest": "earliest frühester früheste frühestens au_plus_tôt vroegste najwcześniejszy en_erken 最早 最速 erlst",
    "latest": "latest spätester spätestes späteste au_plus_tard laatste najpóźniejszy en_geç 最晚 最迟 最遅",
    "planned": """planned plan scheduled sched schedule planning target estimated est expected standard geplant
        geplanter geplante geplantes soll vorgabe prévu prévue planifié planifiée previsto prevista planificado
        planificada programado programada planeado planeada estimado estimada pianificato pianificata planejado
        planejada gepland geplande planowany planowana planowane planowanego plánovaný plánované plánovaná plánovaného
        planlanan planlı 计划 計劃 計畫 计画 计划的 预计 預計 标准 計画 予定 標準 계획 예정 표준 alloué temps_prévu""",
    "actual": """actual act real ist tatsächlich tatsächlicher tatsächliches réel réelle effectif effective efectivo
        effettivo effettiva reale realizado efetivo werkelijk werkelijke rzeczywisty rzeczywista rzeczywiste
        rzeczywistego faktyczny skutečný skutečné skutečná skutečného gerçek gerçekleşen fiili 实际 實際 実績 実際 실제
        실적""",
    # Lengths of time
    "duration": """duration dur length elapsed dauer durée duración durata duração duur trwania trvání doba délka süre
        süresi 时长 時長 持续 耗时 所要 所需 소요 belegung std_time work_time 作業時間 作业时间 작업시간""",
    "run": """processing proc run running runtime machining bearbeitung laufzeit traitement usinage exécution opératoire
        procesamiento ejecución mecanizado esecuzione processamento execução verwerking looptijd obróbki wykonania
        zpracování işleme 加工 工时 工時 処理 工数 가공 처리""",
    "setup": """setup changeover rüst rüsten umrüst einricht réglage préparation preparación attrezzaggio preparazione
        preparação omstel instel przezbrojenia przezbrojenie przygotowania tpz seřízení přípravy přípravný hazırlık ayar
        kurulum 准备 準備 换型 换模 换线 段取り 段取 준비 셋업 교체 tr set prep make_ready calage mise_en_train
        mise_au_point puesta_a_punto alistamiento avviamento acerto ombouw""",
    "cycle": """cycle takt tact zyklus ciclo cyclus cyklu cykl cyklus çevrim unitaire unitario jednostkowy jednotkový
        kusový 节拍 周期 週期 单件 單件 サイクル タクト 사이클 택트 개당 te tj ct""",
    "piece": """piece pc pcs pce unit uom each ea stück stk st einheit pièce pieza pza unidad pezzo pezzi pz peça pç
        unidade stuk sztuka sztukę sztuk szt kus ks parça birim apiece 件 個 个 개""",
    "per": "per je pro par por na za başına 每 毎 当たり 당",
    "quantity": """quantity qty amount volume size menge stückzahl losgröße quantité qté cantidad cant quantità qtà
        quantidade qtd qtde aantal hoeveelheid ilość množství miktar miktarı adet 数量 數量 批量 個数 수량 mgvrg 指示数
        指示数量""",
    "base": "base basis cavity cavities nester kavitäten",
    "count": "count number_of headcount anzahl nombre_de liczba počet sayısı 人数 인원",
    "rate": """rate speed throughput output leistung cadence cadencia velocidad cadenza wydajność výkon hız
        geschwindigkeit vitesse velocità velocidade snelheid prędkość rychlost 速度 속도""",
    "wait": "wait waiting lag warte liege attente espera attesa wacht oczekiwania čekání bekleme 等待 待ち 待機 대기",
    "least": "minimum minimal minimale mindest mínimo mínima 最小 最短 최소",
    "most": "max maximum maximal maximale máximo máxima massimo massima maks 最大 最长 最長 최대",
    # Other roles
    "alternative": """alternative alternate alt eligible allowed possible capable compatible candidate qualified
        feasible option alternativ ausweich mögliche alternatif alternativa alternativo alternatieve alternatywne
        alternativní náhradní 可选 可選 替代 备选 代替 候補 대체""",
    "predecessor": """predecessor pred depends_on dependency dependencies precedence preceding prerequisite vorgänger
        prédécesseur antécédent predecesor predecesora predecessore predecessori predecessora voorganger poprzednik
        poprzedniki předchůdce öncül 紧前 前置 前工程 先行 선행""",
    "previous": "previous prev before vorher précédent anterior precedente vorige poprzednia předchozí önceki 前 이전",
    "next": "next after following nachher suivant siguiente successivo seguinte volgende następna sonraki 后 後 다음",
    "priority": """priority prio priorität priorité prioridad priorità prioridade prioriteit priorytet priorita öncelik
        优先级 優先級 優先度 優先順位 우선순위""",
    "importance": """importance urgency criticality weighting dringlichkeit wichtigkeit gewichtung kritikalität urgence
        criticité pondération importancia urgencia criticidad ponderación importanza urgenza criticità urgentie ważność
        pilność důležitost naléhavost önem aciliyet 重要度 重要性 紧急度 紧急程度 緊急度 权重 權重 重み 중요도 긴급도
        가중치""",
    "pinned": "pinned pin locked fixed firm frozen fixiert figé fijo fisso fixo vast 锁定 固定 고정",
    "interruptible": """interruptible preemptive preemptible unterbrechbar interrumpible interrompibile onderbreekbaar
        可中断 中断可""",
    "status": """status state zustand statut état estado stato situação stan stav durum durumu 状态 狀態 状態 状況
        ステータス 상태 estatus 進捗 진행상태 进度""",
    # What only the further tables have
    "capacity": """capacity places kapazität capacité capacidad capacità capacidade capaciteit pojemność kapacita
        kapasite 容量 产能 能力 용량""",
    "calendar": "calendar kalender calendrier calendario kalendarz kalendář takvim 日历 カレンダー 달력",
    "shift": "shift schicht équipe turno turni ploeg zmiana zmiany směna směny vardiya 班次 シフト 교대",
    "weekday": "weekday days wochentag tage jours días giorni dagen dni dny günler 星期 曜日 요일",
    "holiday": """holiday feiertag feiertage férié festivo festivi feriado feestdag święto święta svátek svátky tatil
        tatiller 节假日 假日 休日 휴일""",
    "downtime": """downtime maintenance outage stillstand stillstände wartung arrêt parada mantenimiento fermo fermi
        manutenzione manutenção stilstand onderhoud przestój przestoje odstávka odstávky duruş duruşlar 停机 停止
        비가동""",
    "reason": "reason cause grund raison motif motivo causa reden powód důvod neden sebep 原因 理由 사유",
    "note": "note comment remark bemerkung kommentar remarque nota opmerking uwagi poznámka açıklama 备注 備考 비고",
    "zone": "zone timezone zeitzone fuseau zona fuso 时区 タイムゾーン 시간대",
    # What qualifies another word
    "id": "id identifier key kennung identifiant identificador identyfikator kimlik",
    "number": """no nr num nbr number code ref reference nummer numéro código codice cod numer kod číslo numarası numara
        kodu # 编号 編號 编码 代码 号 號 番号 コード 번호 코드 nro n""",
    "name": """name description desc descr text title label bezeichnung beschreibung kurztext nom libellé désignation
        nombre descripción nome descrizione descrição naam omschrijving nazwa opis název popis ad adı tanımı 名称 名稱
        描述 名 内容 명 이름""",
    "broad": "total overall gesamt sales customer purchase kunden client cliente totale toplam 总 合計 총 cust kd",
    "filler": """the of in on at by for and local utc work working production prod manufacturing mfg shop assigned
        allocated selected chosen used primary main list arbeit fertigung produktion betrieb der des am um ab für du d
        la le l en travail fabrication del el trabajo producción fabricación di della lavoro produzione dos das em
        trabalho produção fabricação fabrico werk productie w produkcyjne produkcyjnego produkcji robocze pracy výrobní
        výrobního výroby práce üretim iş 生产 生產 作业 制造 使用 的 生産 製造 作業 の 생산 제조 작업 system routing
        gamme route exec y e et und ve""",
    # A header with one of these is about something else, whatever its other words.
    "other": """type category cost price created creation updated modified original baseline old last first delay
        delayed deviation variance diff difference slack idle remaining lead queue break lunch percent pct % average avg
        mean efficiency utilization utilisation scrap rejected defect produced good energy power temperature successor
        sort flag kosten typ art tipo costo coste coût ausschuss pause""",
}
MEANINGS = {
    meaning: " ".join([words, *(language[meaning] for language in LANGUAGES if meaning in language)])
    for meaning, words in _MAIN.items()
}

# These have their meaning only in certain company. `Ship date` is a due date, but `Shipping start` is a stage's.
DEPENDENT = {
    "shipping": """ship shipping shipment dispatch despatch deliver ex_works ex_factory dock pickup goods_issue versand
        auslieferung warenausgang verlade expédition envoi envío expedición despacho embarque spedizione expedição
        verzend verzending wysyłki wysyłka expedice odeslání sevk sevkiyat 发货 發貨 出货 出貨 出荷 출하 출고 отгрузк
        отправк відвантаженн відправк szállítási expediere αποστολής kirim pengiriman""",
    "wanted": """wanted want need needed must request requirement desired demand commit committed commitment agreed
        bedarf gewünscht gewünschter gewünschtes zugesagt zugesagter souhaité souhaitée demandé demandée requise
        deseada requerida solicitada prometida comprometida necesidad richiesta promessa desejada necessidade gewenste
        wymagana wymagany požadované požadovaný istenen 要求 希望 요청 요구 требуем желаем потребност бажан""",
    "weight": "weight wt wgt gewicht poids peso waga váha ağırlık вес ваг",
    "penalty": "penalty penalties strafe strafkosten pönale pénalité penalización penalità multa boete штраф",
    "late": "late tardy",
    "lateness": "tardiness lateness verspätung verzug retard retraso tardanza ritardo atraso opóźnienie zpoždění",
    "level": """level lvl score rating tier grade value factor stufe klasse faktor niveau nivel grado livello classe
        poziom seviyesi 等级 级别 レベル уровень рівень""",
    "rank": "rank ranking ранг",
    "retooling": """rigging tool_change tooling_change die_change mould_change mold_change plate_change format_change
        tool_changeover die_changeover mould_changeover mold_changeover werkzeugwechsel formwechsel formatwechsel
        changement_d_outil changement_d_outillage changement_de_moule changement_de_série changement_de_format
        cambio_de_molde cambio_de_herramienta cambio_de_formato cambio_stampo cambio_utensile cambio_formato
        troca_de_molde troca_de_ferramenta matrijswissel retool switchover fixturing warm_up wash_up line_clearance
        换刀 型替え 金型交換""",
}
CUSTOMERS = "customer cust client cliente kunden kd"

# What is measured in metres. These are also found inside other words, as in `Lauflänge`.
LENGTHS = """length länge longueur longitud largo lunghezza comprimento lengte długość délka uzunluk längd længde lengde
    pituus hossz lungime dĺžka μήκος panjang длина довжина 长度 長度 長さ 길이"""
DIMENSIONS = """width height depth thickness diameter radius distance gauge breite höhe tiefe dicke durchmesser abstand
    largeur hauteur profondeur épaisseur diamètre ancho altura espesor diámetro distancia larghezza altezza spessore
    largura breedte hoogte szerokość wysokość šířka výška genişlik ширина высота толщина диаметр 宽度 高度 厚度 幅"""
# By themselves these head a distance.
METRES = """metres meters metre meter meterage metreage footage yardage feet yards lfm laufmeter métrage metros metraje
    metri metratura metragem metry метры метров метраж метри 米数"""
DISTANCE_UNITS = "mm cm km lm ft foot yd yds yard inch inches м мм см км 米"
MASSES = """kg kgs g gr mg t to lb lbs oz ton tons tonne tonnes kilo kilos kilogram kilograms gram grams net gross netto
    brutto neto bruto brut кг г т нетто брутто"""

# These are matched against the whole words of a header or of a sheet's name, and are no meanings.
PEOPLE = "human humans people manpower mensch humain humano umano"
RECIPES = """recipe recipes formula formulas formulation program programs programme rezept rezepte rezeptur programm
    recette recettes formule receta recetas programa ricetta ricette programma receita recept receptuur receptura reçete
    рецепт рецептура программа 配方 レシピ 処方 레시피"""
OPTIONS = """option options opt alternative alternatives alternate alt mode variant choice alternativ variante modus
    auswahl choix opción alternativa modo opzione scelta modalità opção optie alternatief keuze opcja wariant
    alternatywa varianta možnost seçenek alternatif вариант варіант альтернатива 选项 方案 備選 备选 選択肢 대안 옵션"""
AREAS = """department dept area shop workshop section hall plant site factory building zone group type category
    abteilung bereich halle werk standort werkstatt gruppe typ département atelier secteur usine groupe departamento
    taller sección nave planta grupo tipo reparto stabilimento gruppo setor fábrica afdeling groep dział wydział hala
    zakład grupa oddělení dílna středisko skupina bölüm atölye цех участок дільниця отдел подразделение группа тип 车间
    車間 部门 部門 区域 工厂 工場 부서 공장"""
ROUTINGS = """routing routings route routes process_plan arbeitsplan arbeitspläne gamme gammes ruta rutas hoja_de_ruta
    ciclo_di_lavoro cicli roteiro roteiros routering marszruta marszruty technologický_postup postup rota маршрут
    маршруты маршрути техпроцесс 工艺路线 工藝路線 途程 工順 工程表 라우팅"""
THOUSANDS = """k thousand thousands 000 000s tsd tausend mil miles mille milliers migliaia milhares duizend tys tis тыс
    тис 千 천"""
ROUTES = """path fertigungsweg weg ablauf itinéraire itinerario percorso trasa ścieżka cesta маршрута маршруту 路线 路線
    ルート 経路 경로 rutt rute reitti reitin útvonal traseu διαδρομή διαδρομής lộ_trình"""
OTHER = """alternatywna alternatywny zastępcza vaihtoehtoinen εναλλακτική thay_thế"""
CHOICES = """choice decision branch entscheidung auswahl verzweigung choix décision elección decisión scelta decisione
    escolha decisão keuze wybór decyzja volba rozhodnutí seçim karar выбор вибір 选择 選択 分岐 선택"""
COSTS = """cost costs kosten mehrkosten coût coûts surcoût costo coste costi custo koszt koszty náklady maliyet maliyeti
    стоимость затраты вартість 成本 费用 費用 コスト 비용 kostnad omkostning kustannus költség κόστος biaya chi_phí"""
PENALTIES = """penalty penalties malus strafe aufschlag pénalité penalización penalità penalidade boete kara penalizace
    ceza cezası штраф 惩罚 ペナルティ 페널티"""
VESSELS = """vessel vessels tank tanks vat fermenter fermentor kettle behälter kessel cuve réacteur tanque depósito
    recipiente cuba serbatoio vasca reattore ketel zbiornik nádoba nádobu nádrž kazan ёмкость резервуар реактор ємність
    容器 罐 釜 タンク 槽 탱크 용기 kärl beholder säiliö säiliön tartály tartályt rezervor δεξαμενή tangki bồn"""
SAME = """same gleiche gleicher gleiches selbe selber derselbe dieselbe même mismo misma stesso stessa mesmo mesma
    zelfde dezelfde ten_sam ta_sama to_samo stejný stejná stejné aynı тот_же та_же то_же той_самий та_сама та_ж 同一
    相同 同じ 동일 같은 samma samme sama azonos ugyanaz același aceeași rovnaký rovnaká ίδια ίδιο cùng"""
HOLDS = """holds keeps blocks occupies hold_vessel keep_vessel hold_tank stays_in waits_in blockiert belegt hält
    bleibt_im bloque occupe garde reste_dans bloquea ocupa retiene blocca occupa trattiene bloqueia retém blokkeert
    bezet blokuje zajmuje drží tutar занимает блокирует займає блокує 占用 佔用 占有 점유 blockerar blokerer blokkerer
    varaa foglalja blochează δεσμεύει menahan giữ"""
NO_BUFFER = """no_buffer without_buffer bufferless unbuffered no_intermediate_storage kein_puffer ohne_puffer pufferlos
    sans_tampon sans_stock_tampon pas_de_tampon sin_búfer sin_buffer sin_pulmón senza_buffer senza_polmone sem_buffer
    sem_pulmão geen_buffer zonder_buffer bez_bufora brak_bufora bez_zásobníku bez_meziskladu tampon_yok tamponsuz
    без_буфера без_накопителя 无缓冲 無緩衝 无缓存 バッファなし バッファ無し 버퍼없음 버퍼_없음 ingen_buffert
    utan_buffert ingen_buffer uden_buffer uten_buffer ei_puskuria nincs_puffer fără_tampon χωρίς_buffer tanpa_buffer
    không_có_đệm"""
