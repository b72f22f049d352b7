"""What pypinyin's dictionary leaves out: neutral tones, and characters that stand as words."""

import re

# Words whose second syllable is usually neutral.
_NEUTRAL = """
    爸爸ba 妈妈ma 哥哥ge 姐姐jie 弟弟di 妹妹mei 爷爷ye 奶奶nai 叔叔shu 姥姥lao 舅舅jiu 姑姑gu
    宝宝bao 太太tai 星星xing 娃娃wa 谢谢xie 朋友you 东西xi 喜欢huan 先生sheng 学生sheng 衣服fu
    名字zi 认识shi 知道dao 漂亮liang 时候hou 多少shao 告诉su 休息xi 意思si 事情qing 眼睛jing
    耳朵duo 头发fa 嘴巴ba 尾巴ba 便宜yi 舒服fu 客气qi 关系xi 清楚chu 明白bai 聪明ming 地方fang
    故事shi 月亮liang 葡萄tao 豆腐fu 萝卜bo 馒头tou 石头tou 木头tou 窗户hu 钥匙shi 麻烦fan 热闹nao
    暖和huo 凉快kuai 消息xi 商量liang 打算suan 丈夫fu 大夫fu 护士shi 师傅fu 姑娘niang 亲戚qi
    早上shang 晚上shang 身上shang 路上shang 家里li 这里li 那里li 哪里li 上面mian 下面mian 里面mian
    外面mian 前面mian 后面mian 上边bian 下边bian 左边bian 右边bian 前边bian 后边bian 里边bian
    外边bian 这个ge 那个ge 哪个ge 觉得de 记得de 懂得de 值得de 厉害hai 力气qi 脾气qi 行李li 点心xin
    儿子zi 孩子zi 桌子zi 椅子zi 杯子zi 房子zi 句子zi 本子zi 饺子zi 包子zi 鼻子zi 肚子zi 裤子zi
    裙子zi 帽子zi 鞋子zi 袜子zi 筷子zi 兔子zi 猴子zi 狮子zi 橘子zi 样子zi 妻子zi 盘子zi 瓶子zi
    起来lai 出来lai 回来lai 进来lai 过来lai 出去qu 回去qu 进去qu 对不bu 差不bu 狐狸li 玻璃li
"""
NEUTRAL = {entry[:2]: entry[2:] + "5" for entry in _NEUTRAL.split()}

# Words in which 儿 is a syllable of its own.
FULL_ER = frozenset("儿子 女儿 儿童 婴儿 幼儿 孤儿 少儿 儿女 儿歌 儿科 男儿 胎儿 健儿 儿时".split())  # noqa: SIM905

_SEVERAL = """
    得de5,de2,dei3 地de5,di4 长chang2,zhang3 还hai2,huan2 只zhi3,zhi1 行xing2,hang2 为wei4,wei2
    着zhe5,zhao2 教jiao1,jiao4 乐le4,yue4 觉jiao4,jue2 发fa1,fa4 干gan4,gan1 种zhong3,zhong4
    数shu4,shu3 弹tan2,dan4 背bei4,bei1 空kong1,kong4 倒dao4,dao3 重zhong4,chong2 过guo4,guo5
    谁shei2,shui2 血xue4,xie3 差cha4,cha1 假jia3,jia4 量liang4,liang2 调diao4,tiao2 转zhuan3,zhuan4
    便bian4,pian2 薄bao2,bo2 熟shu2,shou2 这zhe4,zhei4 那na4,nei4 哪na3,nei3 个ge4,ge5 啊a5,a1
    了le5,liao3 都dou1,du1 好hao3,hao4 少shao3,shao4 的de5,di4 要yao4,yao1 和he2,han4 喂wei4,wei2
"""
SEVERAL_READINGS = {entry[0]: entry[1:].split(",") for entry in _SEVERAL.split()}
# In a sentence, these have their first reading wherever the dictionary finds no longer word.
_SETTLED = frozenset("了都好少的要乐便")
# What stands before and after a character, and the reading that it then has, or likely has.
_CUES = [
    (character, re.compile(f"(?:{before})$"), re.compile(after), reading, certain)
    for character, before, after, reading, certain in (
        ("只", "[一两二三四五六七八九十几这那哪每]", "", "zhi1", True),
        ("只", "[我你他她们]", ".", "zhi3", True),
        ("长", "[很太真多不最更么]", "", "chang2", True),
        ("长", "", "[得了高出]", "zhang3", False),
        ("得", "[我你他她们就还]", "[^了到]", "dei3", True),
        ("得", "[跑说做写走唱吃长来睡学玩好听看]", ".", "de5", True),
        ("得", "^", "", "de2", False),
        ("地", "^|[在扫种土的]", "", "di4", False),
        ("地", "", "$|[上下里]", "di4", False),
        ("还", "", "[是有没在要不好会很想可]", "hai2", True),
        ("还", "", "[给书钱你我他]", "huan2", False),
        ("行", "[一两几第这那]", "", "hang2", False),
        ("着", "[睡找]不?", "", "zhao2", False),
        ("过", "[去吃看来见学说听]", "", "guo5", False),
        ("了", "[不得]", "", "liao3", False),
    )
]


def usual_reading(before: str, character: str, after: str, alone: bool) -> list[str]:
    """The readings to accept for a character that stands as a word, the likeliest first."""
    every = SEVERAL_READINGS[character]
    for cued, left, right, reading, certain in _CUES:
        if cued == character and left.search(before[-2:]) and right.match(after):
            return [reading] if certain else list(dict.fromkeys([reading, *every]))
    return every[:1] if character in _SETTLED and not alone else list(every)
